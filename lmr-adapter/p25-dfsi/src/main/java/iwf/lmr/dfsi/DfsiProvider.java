package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** A conventional P25 base station, whose host the gateway is over the DFSI (TIA-102.BAHA). */
public final class DfsiProvider implements AdapterProvider {
  @Override
  public String name() {
    return "p25-dfsi";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new DfsiAdapter(DfsiSettings.read(settings));
  }
}
