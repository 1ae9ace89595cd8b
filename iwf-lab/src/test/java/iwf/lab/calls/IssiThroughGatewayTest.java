package iwf.lab.calls;

import iwf.lab.adapters.IssiSystem;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;

class IssiThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "p25-issi";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return new IssiSystem();
  }
}
