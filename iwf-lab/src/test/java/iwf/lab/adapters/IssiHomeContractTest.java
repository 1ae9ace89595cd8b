package iwf.lab.adapters;

import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.AdapterProvider;
import iwf.lmr.p25.IssiProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class IssiHomeContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new IssiProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new IssiServingSystem("f2.001.00001.p25dr", FreePorts.one());
  }

  @Override
  protected boolean marksEmergencies() {
    return true;
  }
}
