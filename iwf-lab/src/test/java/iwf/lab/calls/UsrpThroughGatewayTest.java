package iwf.lab.calls;

import iwf.lab.adapters.UsrpSystem;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class UsrpThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "usrp";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return new UsrpSystem();
  }
}
