package iwf.lmr.usrp;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.RadioAdapter;

/** An analog repeater behind AllStarLink, DVSwitch or dvmbridge. Its keys: listen, peer. */
public final class UsrpProvider implements AdapterProvider {
  @Override
  public String name() {
    return "usrp";
  }

  @Override
  public int apiVersion() {
    return API_VERSION;
  }

  @Override
  public RadioAdapter create(AdapterSettings settings) {
    return new UsrpAdapter(settings.listenAddress("listen"), settings.peerAddress("peer"));
  }
}
