package iwf.lmr.p25;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** P25 trunked systems and consoles, over the ISSI. The gateway is a serving RFSS or a home. */
public final class IssiProvider implements AdapterProvider {
  @Override
  public String name() {
    return "p25-issi";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new IssiAdapter(IssiSettings.read(settings), SipSignalling::new);
  }
}
