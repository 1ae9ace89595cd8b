package iwf.lab.calls;

import iwf.lab.adapters.RoipSystem;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class RoipThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "roip";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return RoipSystem.overSip();
  }
}
