package iwf.lab.adapters;

import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class DmrMasterContractTest extends DmrPeerContractTest {
  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new DmrSystem(false).withPrivateHangTime("3s");
  }
}
