package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.roip.RoipProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class RoipContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new RoipProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return RoipSystem.bare();
  }

  @Override
  protected boolean signalsUnkey() {
    return false;
  }
}
