package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.dfsi.DfsiProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class DfsiContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new DfsiProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new DfsiSystem();
  }

  @Override
  protected boolean marksEmergencies() {
    return true;
  }
}
