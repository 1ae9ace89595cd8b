package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.dmr.HomebrewProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class DmrPeerContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new HomebrewProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new DmrSystem(true).withPrivateHangTime("3s");
  }

  @Override
  protected boolean marksEmergencies() {
    return true;
  }
}
