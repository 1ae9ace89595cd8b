package iwf.lab.calls;

import iwf.lab.adapters.AmbeServer;
import iwf.lab.adapters.DmrSystem;
import iwf.lmr.api.Vocoder;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;

class DmrPeerThroughGatewayTest extends AdapterThroughGateway {
  private AmbeServer chip;

  @Override
  String adapter() {
    return "dmr-homebrew";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    chip = new AmbeServer();
    return new DmrSystem(!peerKeys().isEmpty());
  }

  @Override
  String moreSettings() {
    return "vocoders: {chips: {vocoder: ambeserver, timeout: 2s, servers: ["
        + chip.address()
        + "]}}\n";
  }

  @Override
  Vocoder vocoder() {
    return AmbeServer.TICKETS;
  }

  @AfterEach
  void stopChip() {
    chip.close();
  }
}
