package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.TAGS;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.sdp;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.sip.mcptt.FakeCore.Invited;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncomingCallTest extends SignallingFixture {
  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private void expectRefusal(int status, String warning) {
    assertHolds(peer.expect(status).header("Warning"), warning);
    core.invited.expectNone();
    assertEquals(0, dialogCount());
  }

  @Test
  void answersAsTheControllingFunction() {
    peerCallsOurGroup("Supported: timer", "Session-Expires: 1800");
    peer.expect(100);
    Invited invited = core.invited.next();
    assertEquals(
        new Invitation(
            OUR_GROUP,
            ALICE,
            null,
            CLIENT,
            GroupType.PREARRANGED,
            false,
            null,
            Indicators.NONE,
            null),
        invited.invitation());
    assertEquals(new InetSocketAddress(LOOPBACK, 4002), invited.offer().floor());
    invited.dialog().accept(new Acceptance(MEDIA, "call-7", Remark.JOINED, Report.NONE));

    Text ok = peer.expect(200);
    assertEquals(
        "<sip:session-call-7@" + signalling.bound().get(0).hostPort() + ">" + TAGS + ";isfocus",
        ok.header("Contact"));
    assertEquals("<" + US + ">", ok.header("P-Asserted-Identity"));
    assertEquals("timer", ok.header("Require"));
    assertEquals("1800;refresher=uac", ok.header("Session-Expires"));
    assertEquals("399 lmr.example.org \"123 MCPTT session already exists\"", ok.header("Warning"));
    assertHolds(ok.body(), "a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request");
    assertEquals(1, dialogCount());

    peer.inDialog(ok, "ACK", 1, "");
    peer.inDialog(ok, "BYE", 2, "");
    peer.expect(200);
    core.events.expect("ended");
    assertEquals(0, dialogCount());
  }

  @Test
  void answersAsTheParticipatingFunction() {
    String broadcast =
        infoFromFocus().replace("</mcptt-P", "<broadcast-ind>true</broadcast-ind></mcptt-P");
    peerInvites(
        usualSdp(), broadcast, contact() + ";isfocus", "Supported: timer", "Session-Expires: 90");
    Invited invited = core.invited.next();
    assertEquals(
        new Invitation(
            THEIR_GROUP,
            ALICE,
            RADIO,
            null,
            GroupType.PREARRANGED,
            true,
            null,
            Indicators.NONE,
            null),
        invited.invitation());
    invited.dialog().accept(new Acceptance(MEDIA, null, Remark.NONE, Report.NONE));
    Text ok = peer.expect(200);
    assertLacks(ok.header("Contact"), "isfocus");
    assertEquals("90;refresher=uas", ok.header("Session-Expires"));
  }

  @Test
  void callsBackOverThePeersConnection() throws IOException {
    peer.connect(signalling.bound().get(1).address());
    peerInvites(
        usualSdp(),
        infoToFocus(),
        "Contact: <sip:leg@unknown.invalid;transport=tcp>",
        ACCEPT_CONTACT);
    assertHolds(accept().header("Contact"), ";transport=tcp>");
    dialog.hangUp();
    assertTrue(peer.expect("BYE sip:leg@unknown.invalid;transport=tcp").byTcp());
  }

  @Test
  void sendsNothingToAContactThatIsNotThePeers() throws IOException {
    ScriptedPeer other = newPeer("127.0.0.9", Tcp.REFUSES);
    peerInvites(
        usualSdp(), infoToFocus(), "Contact: <sip:leg@" + other.hostPort() + ">", ACCEPT_CONTACT);
    accept();
    dialog.hangUp();
    peer.expect("BYE sip:leg@" + other.hostPort());
  }

  @Test
  void sendsLaterRequestsThroughTheProxyThatRecordedItsRoute() throws IOException {
    ScriptedPeer proxy = newPeer("127.0.0.5", Tcp.REFUSES);
    String route = "<sip:" + proxy.hostPort() + ";lr>";
    peerCallsOurGroup("Record-Route: " + route);
    assertEquals(route, accept().header("Record-Route"));
    dialog.hangUp();
    assertEquals(route, proxy.expect("BYE sip:leg@" + peer.hostPort()).header("Route"));
  }

  @Test
  void letsAMemberRejoinByTheSessionIdentity() {
    peerCallsOurGroup();
    String identity = accept().contactUri();
    String[] headers = {SDP, contact(), ACCEPT_CONTACT, "P-Asserted-Identity: <" + ALICE + ">"};
    peer.request("INVITE", identity, usualSdp(), headers);
    assertEquals(
        new Invitation(OUR_GROUP, ALICE, null, null, null, false, "call-7", Indicators.NONE, null),
        core.invited.next().invitation());
    peer.request("INVITE", identity.replace("call-7", "call-8"), usualSdp(), headers);
    assertHolds(peer.expect(404).header("Warning"), "\"137 ");
  }

  @ParameterizedTest
  @CsvSource({
    "UNKNOWN_GROUP, 404, 113",
    "GROUP_DISABLED, 403, 115",
    "NOT_A_MEMBER, 403, 116",
    "GROUP_IS_PREARRANGED, 404, 117",
    "GROUP_IS_CHAT, 404, 118",
    "MAY_NOT_START, 403, 119",
    "NOT_AFFILIATED, 403, 120",
    "MAY_NOT_JOIN, 403, 121",
    "CALL_FULL, 486, 122",
    "REQUIRED_MEMBERS_MISSING, 480, 112",
    "DECLINED, 480, 110"
  })
  void putsTheCoresRefusalInTheStandardsWords(Refusal refusal, int status, int warning) {
    peerCallsOurGroup();
    core.invited.next().dialog().refuse(refusal);
    assertHolds(peer.expect(status).header("Warning"), "399 lmr.example.org \"" + warning + " ");
    assertHolds(core.counted.next(), "INVITE " + status);
    peer.expectNothing();
    assertEquals(0, dialogCount());
    core.events.expectNone();
  }

  @Test
  void saysWhenToTryAgainIfItHasNoResources() {
    peerCallsOurGroup();
    core.invited.next().dialog().refuse(Refusal.NO_RESOURCES);
    assertEquals("5", peer.expect(500).header("Retry-After"));
  }

  @Test
  void refusesAnInvitationOfAMemberThatIsNotFromAFocus() {
    peerInvites(usualSdp(), infoFromFocus(), contact(), ACCEPT_CONTACT);
    // It reads like a non-controlling function's call, until the target turns out to be no group.
    FakeCore.Invited call = core.invited.next();
    assertEquals(
        new Constituent(THEIR_GROUP, Constituent.Leg.FUNCTION), call.invitation().constituent());
    call.dialog().refuse(Refusal.NOT_FROM_FOCUS);
    expectRefusal(403, "\"104 ");
  }

  @Test
  void refusesAFocusThatCallsOurGroup() {
    peerInvites(usualSdp(), infoToFocus(), contact() + ";isfocus", ACCEPT_CONTACT);
    expectRefusal(403, "\"128 ");
  }

  @Test
  void refusesAnInviteeOfAnotherDomain() {
    String info = infoFromFocus().replace("engine5@lmr.example.org", "bob@example.net");
    peerInvites(usualSdp(), info, contact() + ";isfocus");
    expectRefusal(404, "\"141 ");
  }

  @Test
  void wantsBothFeatureTagsInEitherSpelling() {
    String mcptt = "a: *;+g.3gpp.mcptt;require;explicit";
    peerInvites(usualSdp(), infoToFocus(), contact(), mcptt);
    expectRefusal(403, "Accept-Contact");
    String icsi = "Accept-Contact: *;+g.3gpp.icsi-ref=\"urn:urn-7:3gpp-service.ims.icsi.mcptt\"";
    peerInvites(usualSdp(), infoToFocus(), contact(), mcptt, icsi);
    accept();
  }

  @Test
  void refusesOtherSessionTypes() {
    peerInvites(usualSdp(), infoToFocus().replace("prearranged", "ambient-listening"), contact());
    expectRefusal(403, "\"100 ");
  }

  @Test
  void carriesAnEmergencyCall() {
    String emergency = "<emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>";
    peerInvites(
        usualSdp(),
        infoToFocus().replace("<mcptt-client-id>", emergency + "<mcptt-client-id>"),
        contact(),
        ACCEPT_CONTACT,
        "Require: resource-priority",
        "Resource-Priority: mcpttp.15");
    Text ok = accept();
    peer.inDialog(
        ok, "INVITE", 2, multipart(SDP, usualSdp(), INFO, info(emergency)), MULTIPART, contact());
    core.changes.next().reply().accept(Report.NONE, false);
    peer.expect(200);
  }

  @Test
  void namesTheFaultInABody() {
    peerInvites(usualSdp(), "<mcpttinfo", contact(), ACCEPT_CONTACT);
    expectRefusal(400, "mcptt-info: ");
    core.counted.expect("INVITE 400 bad_body");
    peerInvites(usualSdp(), info(uri("mcptt-request-uri", "ems")), contact(), ACCEPT_CONTACT);
    expectRefusal(400, "mcptt-request-uri is not a SIP URI");
    peerInvites(usualSdp(), info(uri("mcptt-request-uri", OUR_GROUP)), contact(), ACCEPT_CONTACT);
    expectRefusal(400, "mcptt-calling-user-id is missing");
    peerInvites(sdp("m=audio \"x\" RTP/AVP 0"), infoToFocus(), contact(), ACCEPT_CONTACT);
    expectRefusal(400, "SDP: malformed line m=audio \\\"x\\\"");
    peer.request("INVITE", US, "no boundary here", MULTIPART, contact(), ACCEPT_CONTACT);
    expectRefusal(400, "multipart");
    peerInvites(sdp("m=audio 4000 RTP/AVP 18"), infoToFocus(), contact(), ACCEPT_CONTACT);
    expectRefusal(488, "AMR-WB");
  }

  @Test
  void refusesWhatItDoesNotSupport() {
    peerCallsOurGroup("Require: timer, precondition");
    assertEquals("precondition", peer.expect(420).header("Unsupported"));
    peer.request("REGISTER", US, "");
    assertHolds(peer.expect(405).header("Allow"), "UPDATE");
    peer.request("BYE", US, "");
    peer.expect(481);
    peer.request("OPTIONS", "tel:+15550100", "");
    peer.expect(416);
    peer.request("OPTIONS", US, "");
    assertHolds(peer.expect(200).header("Supported"), "timer");
  }

  @Test
  void servesOnlyThePeersHosts() throws IOException {
    ScriptedPeer stranger = newPeer("127.0.0.9", Tcp.REFUSES);
    stranger.aimAt(signalling.bound().get(0).address());
    stranger.request("OPTIONS", US, "");
    stranger.expect(403);
    core.counted.expect("OPTIONS 403 unknown_host");
    core.servers.expectNone();

    ScriptedPeer otherHost = newPeer("127.0.0.5", Tcp.REFUSES);
    otherHost.aimAt(signalling.bound().get(0).address());
    otherHost.request("OPTIONS", US, "");
    otherHost.expect(200);
  }

  @Test
  void tellsTheCoreOfACancelAndIgnoresItsLateYes() {
    peer.cancel(peerCallsOurGroup());
    peer.expect(200);
    peer.expect(487);
    core.events.expect("ended");
    core.invited.next().dialog().accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    peer.expectNothing();
    assertEquals(0, dialogCount());
  }

  @Test
  void refusesWhenHungUpBeforeItsAnswer() {
    peerCallsOurGroup();
    Dialog.Incoming incoming = core.invited.next().dialog();
    incoming.hangUp();
    incoming.accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    peer.expect(480);
    peer.expectNothing();
    core.events.expectNone();
  }

  @Test
  void endsACallThatIsNeverAcknowledged() {
    peerCallsOurGroup();
    core.invited.next().dialog().accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    peer.expect(200);
    after(32_000);
    core.events.expect("ended");
    assertEquals(1, peer.drain().stream().filter(sent -> sent.whole().startsWith("BYE")).count());
  }
}
