package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.usrp.UsrpProvider;
import java.io.IOException;

class UsrpContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new UsrpProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new UsrpSystem();
  }
}
