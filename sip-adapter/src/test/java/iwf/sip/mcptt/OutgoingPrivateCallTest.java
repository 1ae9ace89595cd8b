package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling.Request;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutgoingPrivateCallTest extends SignallingFixture {
  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text call(CallTerms terms, Origin origin, Trail trail, String replaces) {
    dialog =
        signalling.call(new Request(RADIO, ALICE, terms, origin, trail, replaces), MEDIA, core);
    return peer.expect("INVITE");
  }

  private Text call(CallTerms terms) {
    return call(terms, Origin.USER, Trail.NONE, null);
  }

  @Test
  void callsAsTheFocusAndLetsItRingForLong() {
    Text invite = call(CallTerms.USUAL.withManualAnswer(true));
    assertEquals("INVITE sip:participating@mcptt.example.com SIP/2.0", invite.firstLine());
    assertHolds(invite.header("Contact"), ";isfocus");
    assertEquals("Manual", invite.header("Answer-Mode"));
    assertEquals("private", element(invite, "session-type"));
    assertEquals(ALICE.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(RADIO.toString(), element(invite, "mcptt-calling-user-id"));
    assertHolds(invite.body(), "mc_queueing;mc_priority=5;mc_granted;mc_implicit_request");
    assertLacks(invite.body(), "anyExt");

    peer.respond(invite, 183, "");
    peer.expectNothing();
    core.events.expectNone();
    peer.respond(invite, 180, "");
    core.events.expect("ringing");
    after(150_000);
    peer.respond(invite, 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    core.events.expect("accepted");
    dialog.hangUp();
    peer.expect("BYE");
  }

  @Test
  void givesUpOnAServerThatRingsForEver() {
    peer.respond(call(CallTerms.USUAL), 180, "");
    core.events.expect("ringing");
    after(160_000);
    peer.expect("CANCEL");
    core.events.expect("refused UNREACHABLE");
  }

  @Test
  void offersNoFloorInADuplexCall() {
    Text invite = call(CallTerms.USUAL.withDuplex(true));
    assertEquals("Auto", invite.header("Answer-Mode"));
    assertLacks(invite.body(), "m=application");
  }

  @Test
  void saysWhoForwardedTheCall() {
    Trail trail = new Trail(List.of(OUR_GROUP), List.of(THEIR_GROUP));
    Text invite = call(CallTerms.USUAL, Origin.FORWARDED, trail, null);
    assertEquals("true", element(invite, "call-forwarding-ind"));
    assertEquals(OUR_GROUP.toString(), element(invite, "forwarding-immediate-list"));
    assertEquals(THEIR_GROUP.toString(), element(invite, "forwarding-other-list"));
  }

  @ParameterizedTest
  @CsvSource({"a@b;1;2", "a@b; to-tag=2;from-tag=1;early-only"})
  void namesTheCallThatAnAnnouncedTransferReplaces(String replaces) {
    Text invite = call(CallTerms.USUAL, Origin.TRANSFERRED, Trail.NONE, replaces);
    assertEquals("true", element(invite, "call-transfer-ind"));
    assertEquals("true", element(invite, "transfer-announced-ind"));
    assertEquals("a@b;from-tag=1;to-tag=2", invite.header("Replaces"));
  }

  @Test
  void leavesOutAReplacesValueThatWouldBreakTheHeader() {
    for (String bad :
        List.of(
            "a;1;2\r\nSubject: x",
            "a\nSubject: x;1;2",
            "a;1,b;2",
            "a;1",
            "a".repeat(300) + ";1;2")) {
      Text invite = call(CallTerms.USUAL, Origin.TRANSFERRED, Trail.NONE, bad);
      assertNull(invite.header("Replaces"));
      assertLacks(invite.whole(), "Subject");
      core.counted.expect("malformed_replaces");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          606 |     | <floor-control/><implicit-floor/>                         | wants [COMMENCEMENT]
          488 |     | <floor-control/><without-implicit-floor/><automatic-commenncement/> | wants [FIRST_TALKER]
          606 |     | ''                                                        | wants [FLOOR_CONTROL, FIRST_TALKER, COMMENCEMENT]
          403 | 182 |                                                           | wants [FLOOR_CONTROL]
          606 | 181 | <floor-control/><implicit-floor/>                         | wants [FLOOR_CONTROL, COMMENCEMENT]
          606 |     | <floor-control/><implicit-floor/><automatic-commencement/> | refused UNUSABLE_MEDIA
          606 |     | <broken                                                   | refused UNUSABLE_MEDIA
          488 |     |                                                           | refused UNUSABLE_MEDIA
          486 |     | <floor-control/>                                          | refused BUSY
          603 |     |                                                           | refused DECLINED
          404 |     |                                                           | refused CALLEE_NOT_FOUND
          480 |     |                                                           | refused NOBODY_AVAILABLE
          480 | 110 |                                                           | refused DECLINED
          480 | 175 |                                                           | refused FORWARDED
          403 | 174 |                                                           | refused TOO_MANY_FORWARDINGS
          403 | 127 |                                                           | refused MAY_NOT_BE_CALLED
          """)
  void readsARefusal(int status, String warning, String listed, String event) {
    String body = listed == null ? "" : info(ext(plain("private-call-params", listed)));
    String header = warning == null ? "Subject: x" : "Warning: 399 host \"" + warning + " text\"";
    peer.respond(call(CallTerms.USUAL), status, body, INFO, header);
    peer.expect("ACK");
    core.events.expect(event);
    core.events.expectNone();
    assertEquals(0, dialogCount());
  }

  @ParameterizedTest
  @CsvSource({"480", "408"})
  void takesAnEndToTheRingingAsNoAnswer(int status) {
    Text invite = call(CallTerms.USUAL);
    peer.respond(invite, 180, "");
    peer.respond(invite, status, "");
    core.events.expect("ringing");
    core.events.expect("refused NO_ANSWER");
  }
}
