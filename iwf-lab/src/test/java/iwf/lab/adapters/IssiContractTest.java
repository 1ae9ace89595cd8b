package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.p25.IssiProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class IssiContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new IssiProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new IssiSystem();
  }

  @Override
  protected boolean marksEmergencies() {
    return true;
  }
}
