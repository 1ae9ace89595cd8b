package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.sdp;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Codec;
import iwf.sip.script.Text;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A leg after its answer: changes of media, and the session timer. */
class CallTest extends SignallingFixture {
  private static final String ALLOW_UPDATE = "Allow: INVITE, ACK, BYE, UPDATE";
  private static final String WE_REFRESH = "Session-Expires: 90;refresher=uac";

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text reinvite(Text dialog, int cseq, String sdp) {
    peer.inDialog(dialog, "INVITE", cseq, sdp, SDP, contact());
    Text ok = peer.expect(200);
    peer.inDialog(dialog, "ACK", cseq, "");
    peer.expectNothing();
    return ok;
  }

  private static String version(Text message) {
    return message.body().lines().toList().get(1).split(" ", -1)[2];
  }

  @Test
  void aRefreshNeitherGrantsTheFloorNorDisturbsTheCore() {
    peerCallsOurGroup();
    Text first = accept();
    Text second = reinvite(first, 2, usualSdp());
    assertHolds(second.body(), "a=fmtp:MCPTT mc_queueing;mc_priority=5\r\n");
    assertEquals(first.header("Contact"), second.header("Contact"));
    assertEquals(List.of("1", "2"), List.of(version(first), version(second)));
    assertEquals(second.body(), reinvite(first, 3, usualSdp()).body());
    core.events.expectNone();
  }

  @Test
  void endsACallThatARestartedPeerHasForgotten() {
    Text invite = establish();
    dialog.verify();
    Text probe = peer.expect("OPTIONS");
    assertEquals(invite.header("Call-ID"), probe.header("Call-ID"));
    peer.respond(probe, 200, "");
    peer.expectNothing();
    core.events.expectNone();

    dialog.verify();
    peer.respond(peer.expect("OPTIONS"), 481, "");
    core.events.expect("ended");
  }

  @Test
  void keepsACallWithAPeerThatAnswersNoOptionsAtAll() {
    establish();
    dialog.verify();
    peer.expect("OPTIONS");
    loop.advance(40_000);
    core.events.expectNone();
  }

  @Test
  void followsAMoveAndAHold() {
    Text invite = establish();
    reinvite(invite, 1, usualSdp().replace("4000", "4010").replace("127.0.0.1", "127.0.0.3"));
    InetSocketAddress moved = core.media.next().speech();
    assertEquals(new InetSocketAddress("127.0.0.3", 4010), moved);

    Text held = reinvite(invite, 2, usualSdp().replace("m=app", "a=sendonly\r\nm=app"));
    assertHolds(held.body(), "a=recvonly");
    assertFalse(core.media.next().listening());

    reinvite(invite, 3, usualSdp());
    assertTrue(core.media.next().listening());
  }

  @Test
  void offersWhenAReInviteDoesNot() {
    Text invite = establish();
    peer.inDialog(invite, "INVITE", 1, "", contact());
    Text offer = peer.expect(200);
    assertHolds(offer.body(), "m=audio 20000 RTP/AVP 96\r\n");
    assertLacks(offer.body(), "mc_implicit_request");
    peer.inDialog(invite, "ACK", 1, usualSdp().replace("4000", "4020"), SDP);
    assertEquals(4020, core.media.next().speech().getPort());
  }

  @Test
  void answersAnUpdateWithOrWithoutAnOffer() {
    Text invite = establish();
    peer.inDialog(invite, "UPDATE", 1, "");
    assertEquals("", peer.expect(200).body());
    peer.inDialog(invite, "UPDATE", 2, sdp("m=audio 4000 RTP/AVP 8"), SDP);
    assertHolds(peer.expect(200).body(), "a=rtpmap:8 PCMA/8000");
    assertEquals(Codec.PCMA, core.media.next().sendFormat().codec());
  }

  @Test
  void goesOnAfterAnUnusableOffer() {
    Text invite = establish();
    peer.inDialog(invite, "INVITE", 1, sdp("m=audio 4000 RTP/AVP 18"), SDP);
    peer.expect(488);
    reinvite(invite, 2, usualSdp());
    core.events.expectNone();
  }

  @Test
  void refreshesByUpdateAtHalfTheInterval() {
    establish(ALLOW_UPDATE, WE_REFRESH);
    for (int i = 0; i < 3; i++) {
      after(44_999);
      after(1);
      Text update = peer.expect("UPDATE");
      assertEquals("90;refresher=uac", update.header("Session-Expires"));
      peer.respond(update, 200, "", WE_REFRESH);
    }
    core.events.expectNone();
  }

  @Test
  void refreshesByReInviteWithoutAskingForTheFloor() {
    establish(WE_REFRESH);
    after(45_000);
    Text refresh = peer.expect("INVITE");
    assertLacks(refresh.body(), "mc_implicit_request");
    assertLacks(refresh.body(), "mc_granted");
    peer.respond(refresh, 200, usualSdp(), SDP, WE_REFRESH);
    assertEquals("2 ACK", peer.expect("ACK").header("CSeq"));
    after(45_000);
    peer.expect("INVITE");
    core.events.expectNone();
  }

  @Test
  void turnsToReInviteIfUpdateIsNotAllowedAfterAll() {
    establish(ALLOW_UPDATE, WE_REFRESH);
    after(45_000);
    peer.respond(peer.expect("UPDATE"), 405, "");
    peer.expect("INVITE");
  }

  @Test
  void triesAgainAfterGlare() {
    Text invite = establish(WE_REFRESH);
    after(45_000);
    Text ours = peer.expect("INVITE");
    peer.inDialog(invite, "INVITE", 1, usualSdp(), SDP);
    peer.expect(491);
    peer.inDialog(invite, "ACK", 1, "");
    peer.respond(ours, 491, "");
    peer.expect("ACK");
    after(2099);
    after(1901);
    assertEquals("3 INVITE", peer.expect("INVITE").header("CSeq"));
  }

  @Test
  void endsACallThatThePeerHasForgotten() {
    establish(ALLOW_UPDATE, WE_REFRESH);
    after(45_000);
    peer.respond(peer.expect("UPDATE"), 481, "");
    peer.expect("BYE");
    core.events.expect("ended");
  }

  @Test
  void endsACallWhoseRefreshIsNeverAnswered() {
    establish(ALLOW_UPDATE, WE_REFRESH);
    after(44_000);
    after(1000 + 31_999);
    core.events.expectNone();
    loop.advance(1);
    core.events.expect("ended");
    assertEquals(0, dialogCount());
  }

  @Test
  void keepsACallWithAPeerThatHasNoTimersAndDislikesRefreshes() {
    establish();
    for (int i = 0; i < 3; i++) {
      after(900_000);
      peer.respond(peer.expect("INVITE"), 488, "");
      peer.expect("ACK");
    }
    core.events.expectNone();
  }

  @Test
  void endsACallThatThePeerStopsRefreshing() {
    peerCallsOurGroup("Supported: timer", "x: 90");
    Text ok = accept();
    after(45_000);
    peer.inDialog(ok, "UPDATE", 2, "", "Supported: timer", "Session-Expires: 90;refresher=uac");
    assertEquals("90;refresher=uac", peer.expect(200).header("Session-Expires"));
    after(59_999);
    after(1);
    peer.expect("BYE");
    core.events.expect("ended");
    assertEquals(0, dialogCount());
  }

  @Test
  void refreshesForACallerThatCannot() {
    peerCallsOurGroup(ALLOW_UPDATE);
    Text ok = accept();
    assertEquals("1800;refresher=uas", ok.header("Session-Expires"));
    assertNull(ok.header("Require"));
    after(900_000);
    peer.expect("UPDATE");
  }

  @Test
  void refusesTooShortAnInterval() {
    peerCallsOurGroup("Supported: timer", "Session-Expires: 89");
    assertEquals("90", peer.expect(422).header("Min-SE"));
    core.invited.expectNone();
  }
}
