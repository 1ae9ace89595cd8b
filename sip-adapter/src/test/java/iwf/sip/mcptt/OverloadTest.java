package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.signalling.DialogEvents;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class OverloadTest extends SignallingFixture {
  /** TS 24.379 11.1.1.3.2 step 1, which comes before step 2's check for isfocus. */
  @Test
  void takesOnlyEmergenciesWhenTheLegsRunOut() throws IOException {
    peer = newPeer("127.0.0.5", Tcp.REFUSES);
    // The fixture resolves no name, so these calls hold their legs and send nothing.
    start(county(List.of(new SipAddress(Transport.UDP, "server.invalid", 5060))));
    for (int i = 0; i < Legs.MAX; i++) {
      signalling.invite(TO_FOCUS, MEDIA, DialogEvents.IGNORED);
    }
    assertEquals(Legs.MAX, loop.get(signalling::dialogCount));

    String call = type("private") + uri("mcptt-calling-user-id", ALICE);
    peerInvites(usualSdp(), info(call), contact());
    assertEquals("5", peer.expect(500).header("Retry-After"));
    core.called.expectNone();

    peerInvites(usualSdp(), info(call, plain("emergency-ind", true)), contact());
    assertTrue(core.called.next().invitation().indicators().emergency());
  }
}
