package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.usualSdp;
import static iwf.sip.mcptt.Wire.with;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Emergency and imminent peril in a call's first INVITE, and what follows its answer. */
class UrgentCallTest extends SignallingFixture {
  private static final Indicators EMERGENCY = Indicators.declaring(Urgency.EMERGENCY);
  private static final String LOCATION =
      "Content-Type: application/vnd.3gpp.mcptt-location-info+xml";
  private static final String PARIS =
      """
      <location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency">
      <CurrentLocation><CurrentCoordinate>
      <longitude type="Normal"><threebytes>109620</threebytes></longitude>
      <latitude type="Normal"><threebytes>4553765</threebytes></latitude>
      </CurrentCoordinate></CurrentLocation></Report></location-info>""";

  @BeforeEach
  void open() throws IOException {
    startWithOneServer();
  }

  private Text invite(GroupType type, Indicators indicators) {
    dialog =
        signalling.invite(
            new Invitation(THEIR_GROUP, RADIO, null, CLIENT, type, false, null, indicators, null),
            MEDIA,
            core);
    return peer.expect("INVITE");
  }

  private FakeCore.Invited peerDeclares(String location, String... headers) {
    String info = with(infoToFocus(), flag("emergency-ind", true), flag("alert-ind", true));
    peer.request(
        "INVITE",
        US,
        multipart(SDP, usualSdp(), INFO, info, LOCATION, location),
        and(headers, MULTIPART, contact(), ACCEPT_CONTACT));
    return core.invited.next();
  }

  @Test
  void sendsIndicatorsLocationAndTheServersOwnPriority() {
    Text invite =
        invite(
            GroupType.CHAT, EMERGENCY.withAlert(true).withLocation(Location.of(48.8566, 2.3522)));
    assertEquals("true", element(invite, "emergency-ind"));
    assertEquals("true", element(invite, "alert-ind"));
    assertNull(element(invite, "imminentperil-ind"));
    assertEquals("4553765", element(invite, "latitude"));
    assertEquals("mcptt.15", invite.header("Resource-Priority"));
    assertHolds(invite.header("Recv-Info"), "g.3gpp.mcptt-info");
    assertNull(invite(GroupType.CHAT, Indicators.NONE).header("Resource-Priority"));
  }

  @Test
  void readsThemAmongOtherNamespaces() {
    Indicators read =
        peerDeclares(PARIS, "Resource-Priority: wps.1, MCPTT.15").invitation().indicators();
    assertEquals(EMERGENCY.withAlert(true), read.withLocation(null));
    assertEquals(48.8566, read.location().latitude(), 1e-4);
  }

  @Test
  void takesAnEmergencyWhoseLocationAndPriorityMakeNoSense() {
    assertEquals(
        EMERGENCY.withAlert(true).withPriority(null),
        peerDeclares("<location", "Resource-Priority: dsn.flash").invitation().indicators());
  }

  @ParameterizedTest
  @CsvSource({"mcptt.0, 100rel, true", "mcptt.15, 100rel, false", "mcptt.0, timer, false"})
  void correctsAWrongPriorityOnceTheCallIsUp(String priority, String supported, boolean corrected) {
    peerDeclares(PARIS, "Resource-Priority: " + priority, "Supported: " + supported)
        .dialog()
        .accept(new Acceptance(MEDIA, "call-7", Remark.NONE, Report.NONE));
    peer.inDialog(peer.expect(200), "ACK", 1, "");
    if (corrected) {
      Text update = peer.expect("UPDATE");
      assertEquals("mcptt.15", update.header("Resource-Priority"));
      peer.respond(update, 481, "");
    }
    peer.expectNothing();
    assertEquals(1, dialogCount());
  }

  @Test
  void saysHowThingsStandInARefusal() {
    peerDeclares(PARIS)
        .dialog()
        .refuse(Refusal.URGENCY_NOT_ALLOWED, Indicators.NONE.withEmergency(false).withAlert(false));
    Text refusal = peer.expect(403);
    assertEquals("false", element(refusal, "emergency-ind"));
    assertEquals("false", element(refusal, "alert-ind"));
  }

  @ParameterizedTest
  @CsvSource({
    "emergency-ind, false, URGENCY_NOT_ALLOWED",
    "emergency-ind, true, OTHER",
    "imminentperil-ind, false, OTHER",
    ", false, OTHER"
  })
  void readsA403ByItsBody(String indicator, boolean value, Refusal refusal) {
    peer.respond(
        invite(GroupType.CHAT, EMERGENCY),
        403,
        indicator == null ? "" : info(flag(indicator, value)),
        INFO);
    core.events.expect("refused " + refusal);
  }

  @Test
  void placesAnEmergencyPrivateCall() {
    CallTerms terms = CallTerms.USUAL.withUrgency(Urgency.EMERGENCY);
    signalling.call(
        new PrivateSignalling.Request(
            RADIO, ALICE, terms, PrivateInvitation.Origin.USER, Trail.NONE, null),
        MEDIA,
        core);
    Text invite = peer.expect("INVITE");
    assertEquals("true", element(invite, "emergency-ind"));
    assertEquals("mcptt.15", invite.header("Resource-Priority"));
    peer.respond(invite, 403, info(flag("emergency-ind", false)), INFO);
    core.events.expect("refused URGENCY_NOT_ALLOWED");
  }

  @Test
  void warnsTwiceAndReportsOnlyAfterTheAck() {
    List<McpttId> absent =
        IntStream.range(0, 65).mapToObj(i -> McpttId.of("sip:u" + i + "@x")).toList();
    Report report = new Report(Indicators.NONE.withEmergency(true).withAlert(false), absent, null);
    peerDeclares(PARIS)
        .dialog()
        .accept(new Acceptance(MEDIA, "call-7", Remark.WITHOUT_REQUIRED_MEMBERS, report));
    Text ok = peer.expect(200);
    assertEquals(
        List.of("111", "149"),
        ok.headers("Warning").stream()
            .map(text -> text.replaceAll(".*\"(\\d+) .*", "$1"))
            .toList());
    peer.expectNothing();

    peer.inDialog(ok, "ACK", 1, "");
    Text first = peer.expect("INFO");
    assertEquals("g.3gpp.mcptt-info", first.header("Info-Package"));
    assertEquals("false", element(first, "alert-ind"));
    assertEquals("sip:u0@x", element(first, "non-acknowledged-user"));
    peer.respond(first, 200, "");
    Text second = peer.expect("INFO");
    assertEquals("sip:u64@x", element(second, "non-acknowledged-user"));
    assertNull(element(second, "alert-ind"));
    peer.respond(second, 200, "");
    peer.expectNothing();
  }

  @Test
  void passesOnAPeersInfoAndRefusesOtherPackages() {
    Text invite = establish();
    String body = info(flag("alert-ind", false), ext(plain("non-acknowledged-user", ALICE)));
    peer.inDialog(invite, "INFO", 1, body, INFO, "Info-Package: g.3gpp.mcptt-info");
    peer.expect(200);
    core.reports.expect(new Report(Indicators.NONE.withAlert(false), List.of(ALICE), null));

    peer.inDialog(invite, "INFO", 2, body, INFO, "Info-Package: dtmf");
    assertHolds(peer.expect(469).header("Recv-Info"), "g.3gpp.mcptt-info");
    core.reports.expectNone();
  }

  @ParameterizedTest
  @CsvSource({"486, 486", "603, 603", "404, 404", "401, 480", "407, 480", "420, 480", "302, 480"})
  void refusesAsARequiredMemberDid(int members, int ours) {
    Dialog member = signalling.invite(FROM_FOCUS, MEDIA, core);
    peer.respond(peer.expect("INVITE"), members, "");
    peer.expect("ACK");
    peerCallsOurGroup();
    core.invited.next().dialog().refuseLike(member);
    assertHolds(
        peer.expect(ours).header("Warning"),
        "112 group call abandoned due to required group member not");
  }

  @Test
  void givesAnAdhocGroupItsOwnIndicators() {
    Text invite = invite(GroupType.ADHOC, EMERGENCY);
    assertEquals("adhoc", element(invite, "session-type"));
    assertEquals("true", element(invite, "adhoc-emergency-ind"));
    assertEquals("true", element(invite, "adhoc-grp-emg-alert-grp-ind"));
    assertNull(element(invite, "emergency-ind"));
  }

  @Test
  void bringsAnotherSystemsAdhocCallToARadioOnItsOwnTerms() {
    String info =
        with(
            infoFromFocus().replace("prearranged", "adhoc"),
            ext(flag("adhoc-emergency-ind", true)));
    peerInvites(usualSdp().replace(";mc_implicit_request", ""), info, contact() + ";isfocus");
    FakeCore.Called call = core.called.next();
    assertEquals(List.of(RADIO), call.invitation().callees());
    assertEquals(AnswerMode.AUTO, call.invitation().answerMode());
    assertEquals(Urgency.EMERGENCY, call.invitation().indicators().declared());

    call.dialog()
        .refuse(
            CallTerms.USUAL.withCallerTalkingFirst(false),
            Set.of(Axis.COMMENCEMENT, Axis.FIRST_TALKER));
    call = core.called.next();
    assertEquals(AnswerMode.MANUAL, call.invitation().answerMode());
    assertTrue(call.offer().floorOptions().implicitRequest());
    call.dialog().accept(MEDIA, CallTerms.USUAL, RADIO, Report.NONE);
    Text ok = peer.expect(200);
    assertEquals("application/sdp", ok.header("Content-Type"));
    assertLacks(ok.body(), "mc_implicit_request");
  }
}
