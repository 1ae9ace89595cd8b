package iwf.lab.adapters;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.testkit.AdapterContract;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.websocket.WebSocketProvider;
import java.io.IOException;

class WebSocketContractTest extends AdapterContract {
  @Override
  protected AdapterProvider provider() {
    return new WebSocketProvider();
  }

  @Override
  protected SimulatedSystem newSystem() throws IOException {
    return new WebSocketSystem();
  }

  @Override
  protected boolean marksEmergencies() {
    return true;
  }
}
