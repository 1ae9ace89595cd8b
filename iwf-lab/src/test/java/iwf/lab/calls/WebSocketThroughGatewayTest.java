package iwf.lab.calls;

import iwf.lab.adapters.WebSocketSystem;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;
import java.util.Set;

class WebSocketThroughGatewayTest extends AdapterThroughGateway {
  @Override
  String adapter() {
    return "websocket";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    return new WebSocketSystem();
  }

  @Override
  Set<String> peerKeys() {
    return Set.of();
  }
}
