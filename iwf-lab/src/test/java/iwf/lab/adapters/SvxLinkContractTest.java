package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.svxlink.SvxLinkProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class SvxLinkContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new SvxLinkProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new Reflector();
  }

  @Override
  protected boolean showsOurTalker() {
    return false;
  }
}
