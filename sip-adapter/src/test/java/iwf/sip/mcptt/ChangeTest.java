package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.usualSdp;
import static iwf.sip.mcptt.Wire.with;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import iwf.sip.script.Text;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Upgrades and cancellations in mid-call, either way. */
class ChangeTest extends SignallingFixture {
  private static final Change UPGRADE =
      new Change(RADIO, Indicators.declaring(Urgency.EMERGENCY), false);
  private static final Change CANCEL =
      new Change(RADIO, Indicators.cancelling(Urgency.EMERGENCY), false);
  private static final String DECLARES =
      with(infoToFocus(), flag("emergency-ind", true), flag("alert-ind", false));
  private static final String[] PEER_REFRESHES = {
    "Supported: timer", "Session-Expires: 100;refresher=uac"
  };

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private void peerChanges(Text call, int cseq, String sdp, String info) {
    peer.inDialog(
        call,
        "INVITE",
        cseq,
        multipart(SDP, sdp, INFO, info),
        and(PEER_REFRESHES, MULTIPART, contact()));
  }

  private void peerAccepts(Text reinvite) {
    peer.respond(reinvite, 200, usualSdp(), SDP, "Session-Expires: 100;refresher=uas");
    peer.expect("ACK");
    core.events.expect("change accepted");
  }

  private void peerRefuses(Text reinvite, int status, String body, String... headers) {
    peer.respond(reinvite, status, body, headers);
    peer.expect("ACK");
  }

  @Test
  void upgradesWithoutAskingForTheFloor() {
    establish();
    dialog.change(UPGRADE);
    Text reinvite = peer.expect("INVITE");
    assertEquals("mcptt.15", reinvite.header("Resource-Priority"));
    assertEquals("true", element(reinvite, "emergency-ind"));
    assertEquals(THEIR_GROUP.toString(), element(reinvite, "mcptt-request-uri"));
    assertEquals(CLIENT, element(reinvite, "mcptt-client-id"));
    assertHolds(reinvite.body(), "a=fmtp:MCPTT mc_queueing;mc_priority=5\r\n");
    peerAccepts(reinvite);
  }

  @Test
  void waitsForTheAckAndThenGoesInOrder() {
    peerCallsOurGroup(PEER_REFRESHES);
    Dialog.Incoming leg = core.invited.next().dialog();
    leg.accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    leg.change(UPGRADE);
    leg.change(CANCEL);
    Text ok = peer.expect(200);
    peer.expectNothing();

    peer.inDialog(ok, "ACK", 1, "");
    Text first = peer.expect("INVITE");
    assertEquals(ALICE.toString(), element(first, "mcptt-request-uri"));
    assertEquals(RADIO.toString(), element(first, "mcptt-calling-user-id"));
    assertEquals(OUR_GROUP.toString(), element(first, "mcptt-calling-group-id"));
    assertEquals("100;refresher=uas", first.header("Session-Expires"));
    peer.expectNothing();
    peerAccepts(first);
    Text second = peer.expect("INVITE");
    assertEquals("false", element(second, "emergency-ind"));
    assertEquals("mcptt.0", second.header("Resource-Priority"));
  }

  @Test
  void waitsForARefresh() {
    establish("Session-Expires: 90;refresher=uac");
    after(45_000);
    Text refresh = peer.expect("INVITE");
    dialog.change(UPGRADE);
    peer.expectNothing();
    peer.respond(refresh, 200, usualSdp(), SDP);
    peer.expect("ACK");
    assertEquals("true", element(peer.expect("INVITE"), "emergency-ind"));
  }

  @Test
  void triesAgainWhenThePeerIsBusyWithAnInvite() {
    establish();
    dialog.change(UPGRADE);
    peerRefuses(peer.expect("INVITE"), 500, "", "Retry-After: 4");
    after(4000);
    peerAccepts(peer.expect("INVITE"));
  }

  @Test
  void afterGlareTheCallerWaitsTheLeastThatRfc3261Allows() {
    establish();
    dialog.change(UPGRADE);
    peerRefuses(peer.expect("INVITE"), 491, "");
    after(2099);
    peer.expectNothing();
    after(1);
    peerAccepts(peer.expect("INVITE"));
  }

  @Test
  void afterGlareTheCalledSideDoesNotWait() {
    peerCallsOurGroup();
    accept();
    dialog.change(UPGRADE);
    peerRefuses(peer.expect("INVITE"), 491, "");
    after(1);
    peerAccepts(peer.expect("INVITE"));
  }

  @Test
  void afterGlareTheCallerGoesAsSoonAsThePeerHasHadItsTurn() {
    Text call = establish();
    dialog.change(UPGRADE);
    peerRefuses(peer.expect("INVITE"), 491, "");
    peer.inDialog(call, "INVITE", 1, usualSdp(), SDP, contact());
    peer.expect(200);
    peer.inDialog(call, "ACK", 1, "");
    peerAccepts(peer.expect("INVITE"));
    after(4000);
    peer.expectNothing();
  }

  @ParameterizedTest
  @CsvSource({"491, NO_RESOURCES", "502, UNREACHABLE"})
  void aPassingFailureIsNoRefusal(int status, Refusal reported) {
    establish();
    dialog.change(UPGRADE);
    for (int i = 1; i < 16; i++) {
      peerRefuses(peer.expect("INVITE"), 500, "", "Retry-After: 1");
      after(1000);
    }
    peerRefuses(peer.expect("INVITE"), status, "");
    core.events.expect("change refused " + reported);
  }

  @Test
  void takesAnUpgradeThatOvertakesTheAckWithAnAnswer() {
    Text call = establish();
    peer.inDialog(call, "INVITE", 1, "", contact());
    peer.expect(200);
    peerChanges(call, 2, usualSdp(), DECLARES);
    assertEquals(Urgency.EMERGENCY, core.changes.next().change().indicators().declared());
  }

  @Test
  void upgradesAPrivateCallOnceItIsAnswered() {
    dialog =
        signalling.call(
            new PrivateSignalling.Request(
                RADIO,
                ALICE,
                CallTerms.USUAL,
                PrivateInvitation.Origin.FORWARDED,
                Trail.NONE,
                null),
            MEDIA,
            core);
    dialog.change(UPGRADE);
    peer.respond(peer.expect("INVITE"), 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    Text reinvite = peer.expect("INVITE");
    assertEquals("private", element(reinvite, "session-type"));
    assertEquals(ALICE.toString(), element(reinvite, "mcptt-request-uri"));
    assertEquals("true", element(reinvite, "emergency-ind"));
    assertLacks(reinvite.body(), "call-forwarding-ind");
  }

  @Test
  void keepsTheCallWhenAChangeFails() {
    establish();
    dialog.change(CANCEL);
    peerRefuses(peer.expect("INVITE"), 403, info(flag("emergency-ind", true)), INFO);
    core.events.expect("change refused URGENCY_NOT_ALLOWED");
    dialog.change(UPGRADE);
    peer.expect("INVITE");
    after(32_000);
    core.events.expect("change refused UNREACHABLE");
    assertEquals(1, dialogCount());
  }

  @Test
  void endsALegThatThePeerHasLost() {
    establish();
    dialog.change(UPGRADE);
    peerRefuses(peer.expect("INVITE"), 481, "");
    core.events.expect("ended");
  }

  @Test
  void shedsTheOldestOfTooManyAndAnswersEachInOrder() {
    establish();
    dialog.change(UPGRADE);
    Text first = peer.expect("INVITE");
    dialog.change(CANCEL);
    for (int i = 0; i < 16; i++) {
      dialog.change(UPGRADE);
    }
    core.counted.expect("change_superseded");
    peerAccepts(first);
    core.events.expect("change refused NO_RESOURCES");
    assertEquals("true", element(peer.expect("INVITE"), "emergency-ind"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void answersAPeersUpgradeAsTheCoreSays(boolean floorRequested) {
    peerCallsOurGroup();
    Text call = accept();
    peerChanges(call, 2, usualSdp(), DECLARES);
    FakeCore.Asked asked = core.changes.next();
    assertEquals(new Change(ALICE, UPGRADE.indicators().withPriority(null), true), asked.change());
    asked.reply().accept(Report.NONE, floorRequested);
    String answer = peer.expect(200).body();
    assertEquals(floorRequested, answer.contains("mc_implicit_request"));
    assertLacks(answer, "mc_granted");
  }

  @Test
  void sendsItsOwnChangeOnceItHasRefusedThePeers() {
    peerCallsOurGroup();
    peerChanges(accept(), 2, usualSdp(), info(flag("emergency-ind", false)));
    Change.Reply reply = core.changes.next().reply();
    dialog.change(UPGRADE);
    reply.refuse(Refusal.URGENCY_NOT_ALLOWED, Indicators.stating(Urgency.EMERGENCY, true));
    assertEquals("true", element(peer.expect(403), "emergency-ind"));
    peer.expect("INVITE");
  }

  /** The peer starts an emergency call, and we cancel the emergency. */
  private Text cancelledEmergency() {
    peerInvites(usualSdp(), DECLARES, and(PEER_REFRESHES, contact(), ACCEPT_CONTACT));
    Text call = accept();
    dialog.change(CANCEL);
    peerAccepts(peer.expect("INVITE"));
    return call;
  }

  @Test
  void putsRightARefreshThatRepeatsACancelledEmergency() {
    Text call = cancelledEmergency();
    after(50_000);
    peerChanges(call, 2, usualSdp(), DECLARES);
    assertHolds(peer.expect(200).header("Warning"), "149 ");
    peer.inDialog(call, "ACK", 2, "");
    Text info = peer.expect("INFO");
    assertEquals("false", element(info, "emergency-ind"));
    core.changes.expectNone();

    // No refresh is due now, so the same words are a user's.
    peerChanges(call, 3, usualSdp(), DECLARES);
    assertEquals(Urgency.EMERGENCY, core.changes.next().change().indicators().declared());
  }

  @Test
  void takesANewOfferForAnUpgradeEvenWhenARefreshIsDue() {
    Text call = cancelledEmergency();
    after(50_000);
    peerChanges(call, 2, usualSdp().replace("o=- 1 1", "o=- 1 2"), DECLARES);
    assertEquals(Urgency.EMERGENCY, core.changes.next().change().indicators().declared());
  }

  @Test
  void expectsNoRepeatFromAPeerThatRefreshesByUpdate() {
    Text call = cancelledEmergency();
    peer.inDialog(call, "UPDATE", 2, "", PEER_REFRESHES);
    peer.expect(200);
    after(50_000);
    peerChanges(call, 3, usualSdp(), DECLARES);
    assertEquals(Urgency.EMERGENCY, core.changes.next().change().indicators().declared());
  }
}
