package iwf.lmr.dmr;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** DMR repeaters and networks that speak the Homebrew protocol, as MMDVMHost and HBlink do. */
public final class HomebrewProvider implements AdapterProvider {
  @Override
  public String name() {
    return "dmr-homebrew";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new HomebrewAdapter(HomebrewSettings.read(settings));
  }
}
