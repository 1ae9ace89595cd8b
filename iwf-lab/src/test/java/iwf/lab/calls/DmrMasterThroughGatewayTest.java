package iwf.lab.calls;

import java.util.Set;

class DmrMasterThroughGatewayTest extends DmrPeerThroughGatewayTest {
  /** Repeaters come to a master, which knows no names. */
  @Override
  Set<String> peerKeys() {
    return Set.of();
  }
}
