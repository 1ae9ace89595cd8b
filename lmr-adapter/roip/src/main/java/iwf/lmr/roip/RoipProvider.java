package iwf.lmr.roip;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** A donor radio behind a radio-over-IP box, which speaks G.711 in RTP. */
public final class RoipProvider implements AdapterProvider {
  @Override
  public String name() {
    return "roip";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new RoipAdapter(RoipSettings.read(settings));
  }
}
