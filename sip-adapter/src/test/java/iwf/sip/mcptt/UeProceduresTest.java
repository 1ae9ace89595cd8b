package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.FOREVER;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.LIST;
import static iwf.sip.mcptt.Wire.MULTIPART;
import static iwf.sip.mcptt.Wire.PIDF;
import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.assertLacks;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.flag;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.multipart;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.type;
import static iwf.sip.mcptt.Wire.uri;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.remote.LocationReport;
import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import iwf.sip.script.Events;
import iwf.sip.script.Text;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The client forms of affiliation, calls and MESSAGEs. */
class UeProceduresTest extends UeFixture {
  private static final McpttId OTHER_GROUP = McpttId.of("sip:police@mcptt.example.com");
  private static final McpttId UNFRONTED = McpttId.of("sip:77@lmr.example.org");
  private static final String GATEWAY_CLIENT = Directory.clientIdOf(GATEWAY);

  private final Events<Answer> answers = new Events<>();

  private void affiliate(McpttId... groups) {
    loop.run(
        () -> Stream.of(groups).forEach(group -> signalling.affiliate(group, GATEWAY, "", core)));
  }

  private void notify(Text subscribe, int cseq, Text publish, String status, McpttId... groups) {
    String body =
        "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0'"
            + " entity='%s'><tuple id='%s'><status>%s</status></tuple>"
                .formatted(
                    GATEWAY_THERE,
                    GATEWAY_CLIENT,
                    Stream.of(groups)
                        .map(id -> "<m:affiliation group='%s' status='%s'/>".formatted(id, status))
                        .collect(Collectors.joining()))
            + "<tuple id='urn:uuid:0'><status><m:affiliation group='%s'/></status></tuple>"
                .formatted(OTHER_GROUP)
            + (publish == null
                ? ""
                : plain("m:p-id", publish.body().split("p-id>|</mcpttPI10:p", -1)[1]))
            + "</presence>";
    peer.inDialog(subscribe, "NOTIFY", cseq, body, PIDF, "Event: presence", contact());
    peer.expect(200);
  }

  /** Returns the SUBSCRIBE. */
  private Text accept(Text publish) {
    peer.respond(publish, 200, "", FOREVER, "SIP-ETag: groups");
    Text subscribe = expect("SUBSCRIBE", GATEWAY_PUBLIC);
    peer.respond(subscribe, 200, "", FOREVER, contact());
    return subscribe;
  }

  private Text affiliated() {
    affiliate(THEIR_GROUP);
    Text subscribe = accept(peer.expect("PUBLISH"));
    notify(subscribe, 1, null, "affiliated", THEIR_GROUP);
    core.events.expect("affiliated");
    return subscribe;
  }

  private void callPrivately(McpttId caller) {
    signalling.call(
        new PrivateSignalling.Request(
            caller, ALICE, CallTerms.USUAL, PrivateInvitation.Origin.USER, Trail.NONE, null),
        MEDIA,
        core);
  }

  private void alert(News news) {
    signalling.alerts().send(new AlertMessage.Request(THEIR_GROUP, news, CLIENT), answers::add);
  }

  private static News raising(McpttId user) {
    return News.raising(user, Location.of(48.8, 2.3), Particulars.of(Particulars.Scope.GROUP));
  }

  private Text invites(String uri, String... elements) {
    String body = multipart(SDP, usualSdp(), INFO, info(elements));
    return peer.request("INVITE", uri, body, MULTIPART, contact());
  }

  @Test
  void onePublishListsAllGroupsAndOneSubscriptionSettlesEach() throws IOException {
    attach();
    affiliate(THEIR_GROUP, OTHER_GROUP);
    Text publish = expect("PUBLISH", GATEWAY_PUBLIC);
    assertEquals("PUBLISH " + PSI + " SIP/2.0", publish.firstLine());
    assertEquals(GATEWAY_THERE, element(publish, "mcptt-request-uri"));
    assertHolds(publish.body(), "entity=\"" + GATEWAY_THERE, "<tuple id=\"" + GATEWAY_CLIENT);
    assertHolds(publish.body(), "group=\"" + THEIR_GROUP, "group=\"" + OTHER_GROUP);
    Text subscribe = accept(publish);
    assertHolds(subscribe.body(), "tuple[@id=\"" + GATEWAY_CLIENT);

    notify(subscribe, 1, null, "affiliating", THEIR_GROUP);
    core.events.expectNone();
    notify(subscribe, 2, publish, "affiliated", THEIR_GROUP);
    core.events.expect("affiliated");
    core.events.expect("not affiliated NOT_AFFILIATED");

    signalling.deaffiliate(OTHER_GROUP, GATEWAY, "");
    Text shorter = peer.expect("PUBLISH");
    assertEquals("groups", shorter.header("SIP-If-Match"));
    assertLacks(shorter.body(), OTHER_GROUP.toString());
    signalling.deaffiliate(THEIR_GROUP, GATEWAY, "");
    peer.expectNothing();
    peer.respond(shorter, 200, "", FOREVER);
    assertEquals("0", peer.expect("SUBSCRIBE").header("Expires"));
    assertEquals("0", peer.expect("PUBLISH").header("Expires"));
  }

  @Test
  void affiliationWaitsForAuthorisationAndDoesWithoutANotify() throws IOException {
    open(false);
    affiliate(THEIR_GROUP);
    authoriseGateway();
    List<Text> next = List.of(peer.expect(""), peer.expect(""));
    next.stream()
        .filter(text -> text.firstLine().startsWith("PUBLISH"))
        .forEach(publish -> accept(publish));
    peer.expectNothing();
    core.events.expectNone();
    loop.advance(2_000);
    core.events.expect("affiliated");
  }

  @Test
  void aServerThatEndsAnAffiliationOrForgetsTheSubscriptionIsNoticed() throws IOException {
    attach();
    Text subscribe = affiliated();
    notify(subscribe, 2, null, "deaffiliating", THEIR_GROUP);
    core.events.expect("not affiliated NOT_AFFILIATED");
    after(30_000);
    peer.respond(peer.expect("SUBSCRIBE"), 481, "");
    expect("REGISTER", GATEWAY_PUBLIC);
  }

  @Test
  void aGroupCallNamesTheClientAndNoCallerInItsUpgradeEither() throws IOException {
    attach();
    Text invite = establish();
    assertEquals("INVITE " + PSI + " SIP/2.0", invite.firstLine());
    assertEquals("<" + RADIO_PUBLIC + ">", invite.header("P-Preferred-Identity"));
    assertEquals(radioContact, invite.contactUri());
    assertEquals(THEIR_GROUP.toString(), element(invite, "mcptt-request-uri"));
    assertEquals(Directory.clientIdOf(RADIO), element(invite, "mcptt-client-id"));
    assertLacks(invite.whole(), "calling-user-id", "P-Asserted", "lmr.example.org");

    dialog.change(new Change(UNFRONTED, Indicators.declaring(Urgency.EMERGENCY), false));
    Text upgrade = expect("INVITE", RADIO_PUBLIC);
    assertEquals("true", element(upgrade, "emergency-ind"));
    assertLacks(upgrade.whole(), "calling-user-id", "P-Asserted", "lmr.example.org");
  }

  @Test
  void aPrivateCallListsItsCalleeAndTheGatewayPlacesThoseOfOtherRadios() throws IOException {
    attach();
    callPrivately(RADIO);
    Text invite = expect("INVITE", RADIO_PUBLIC);
    assertEquals("private", element(invite, "session-type"));
    assertHolds(invite.body(), LIST, "<entry uri=\"" + ALICE);
    assertLacks(invite.whole(), "isfocus", "mcptt-request-uri", "calling-user-id");

    callPrivately(UNFRONTED);
    assertEquals(GATEWAY_CLIENT, element(expect("INVITE", GATEWAY_PUBLIC), "mcptt-client-id"));
    callPrivately(McpttId.of("sip:bob@elsewhere.example"));
    core.events.expect("refused UNREACHABLE");
    signalling.invite(FROM_FOCUS, MEDIA, core);
    core.events.expect("refused UNREACHABLE");
    peer.expectNothing();
  }

  @Test
  void aCallFindsItsIdentityByContactByPublicIdentityOrByItsBody() throws IOException {
    attach();
    String alice = uri("mcptt-calling-user-id", ALICE);
    for (String uri : List.of(radioContact, RADIO_PUBLIC, "sip:somebody@127.0.0.1")) {
      String callee = uri.contains("somebody") ? uri("mcptt-request-uri", RADIO_THERE) : "";
      invites(uri, type("private"), callee, alice);
      FakeCore.Called called = core.called.next();
      assertEquals(List.of(RADIO), called.invitation().callees());
      assertTrue(called.invitation().fromFocus());
      called.dialog().accept(MEDIA, CallTerms.USUAL, RADIO, Report.NONE);
      Text ok = peer.expect(200);
      assertEquals(radioContact, ok.contactUri());
      assertEquals(RADIO_THERE, element(ok, "mcptt-called-party-id"));
      assertLacks(ok.whole(), "isfocus", "P-Asserted", "lmr.example.org");
    }
    invites("sip:somebody@127.0.0.1", type("private"), uri("mcptt-request-uri", UNFRONTED), alice);
    peer.expect(404);
    core.counted.expect("INVITE 404 callee_not_found");
  }

  @Test
  void onlyTheIdentityThatStandsForAGroupTakesItsCalls() throws IOException {
    attach();
    affiliated();
    String caller = uri("mcptt-calling-user-id", ALICE);
    invites(RADIO_PUBLIC, type("prearranged"), caller, uri("mcptt-calling-group-id", THEIR_GROUP));
    peer.expect(480);
    invites(GATEWAY_PUBLIC, type("prearranged"), uri("mcptt-request-uri", THEIR_GROUP), caller);
    Invitation invitation = core.invited.next().invitation();
    assertEquals(
        List.of(THEIR_GROUP, ALICE, GATEWAY),
        List.of(invitation.group(), invitation.caller(), invitation.invitee()));
  }

  @Test
  void anAlertIsToldToWaitUntilItsSenderIsAuthorisedOrRefused() throws IOException {
    open(false);
    Text register = peer.expect("REGISTER");
    for (McpttId user : List.of(GATEWAY, RADIO)) {
      alert(raising(user));
      assertEquals(Verdict.FAILED, answers.next().verdict());
    }
    peer.respond(register, 200, "");
    publish(GATEWAY_PUBLIC);
    peer.respond(expect("REGISTER", RADIO_PUBLIC), 403, "");
    peer.expectNothing();
    alert(raising(RADIO));
    assertEquals(Verdict.STRANGER, answers.next().verdict());
    alert(News.cancelling(RADIO, RADIO, Particulars.of(Particulars.Scope.GROUP)));
    assertEquals(Verdict.FAILED, answers.next().verdict());

    alert(raising(GATEWAY).with(raising(GATEWAY).indicators().withOriginatedBy(RADIO)));
    Text message = expect("MESSAGE", GATEWAY_PUBLIC);
    assertEquals("MESSAGE " + PSI + " SIP/2.0", message.firstLine());
    assertEquals(RADIO_THERE, element(message, "originated-by"));
    assertEquals(GATEWAY_CLIENT, element(message, "mcptt-client-id"));
    assertHolds(message.body(), "ReportType=\"Emergency\"");
    assertLacks(message.body(), "calling-user-id");
    peer.respond(message, 200, "");
    assertEquals(Answer.DELIVERED, answers.next());
  }

  @Test
  void aCancellationNamesOurUserByOurNameDespiteAnUnreadableLocation() throws IOException {
    Events<AlertMessage> received = new Events<>();
    attach();
    signalling.serveAlerts((message, reply) -> received.add(message));
    String info =
        info(
            uri("mcptt-request-uri", GATEWAY_THERE),
            uri("mcptt-calling-user-id", ALICE),
            uri("mcptt-calling-group-id", THEIR_GROUP),
            flag("alert-ind", false),
            uri("originated-by", "sip:e5@MCPTT.example.com"));
    String location = "Content-Type: application/vnd.3gpp.mcptt-location-info+xml";
    peer.request("MESSAGE", GATEWAY_PUBLIC, multipart(INFO, info, location, "<a"), MULTIPART);
    AlertMessage.Notification told = (AlertMessage.Notification) received.next();
    assertEquals(GATEWAY, told.addressee());
    assertEquals(RADIO, told.news().owner());
  }

  @Test
  void otherMessagesGoOnlyInTheirSendersOwnName() throws IOException {
    attach();
    signalling
        .remoteRequests()
        .report(new LocationReport(RADIO, ALICE, "r1", null, Location.of(1, 2)), core::refused);
    Text report = expect("MESSAGE", RADIO_PUBLIC);
    assertHolds(report.body(), RADIO_THERE);
    assertLacks(report.whole(), "lmr.example.org");
    signalling.send(new Notice(RADIO, ALICE, new Notice.Forwarded(true, ALICE)), core::refused);
    assertHolds(expect("MESSAGE", RADIO_PUBLIC).body(), "<entry uri=\"" + ALICE);
    signalling.send(new Notice(UNFRONTED, ALICE, new Notice.Forwarded(true, ALICE)), core::refused);
    core.events.expect("refused UNREACHABLE");
    core.counted.expect("no_route");
  }
}
