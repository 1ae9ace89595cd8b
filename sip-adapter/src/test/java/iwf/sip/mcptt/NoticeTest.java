package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.ACCEPT_CONTACT;
import static iwf.sip.mcptt.Wire.INFO;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.element;
import static iwf.sip.mcptt.Wire.ext;
import static iwf.sip.mcptt.Wire.info;
import static iwf.sip.mcptt.Wire.plain;
import static iwf.sip.mcptt.Wire.uri;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Notice.CallBack;
import iwf.core.signalling.Notice.CallBackNoted;
import iwf.core.signalling.Notice.Content;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Forwarded;
import iwf.core.signalling.Notice.ForwardingSet;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.Notice.SetForwarding;
import iwf.core.signalling.Notice.Transfer;
import iwf.core.signalling.Notice.Transferred;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.sip.mcptt.FakeCore.Received;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** MESSAGEs to and from our own users. */
class NoticeTest extends SignallingFixture {
  private static final McpttId BOB = McpttId.of("sip:bob@mcptt.example.com");
  private static final Addressee CHIEF =
      new Addressee(McpttId.of("sip:chief@mcptt.example.com"), true);
  private static final String FORWARD = plain("request-type", "forward-private-call-request");

  private Text send(Content content) {
    signalling.send(new Notice(RADIO, ALICE, content), core::refused);
    return peer.expect("MESSAGE");
  }

  private void toRadio(String... elements) {
    String parties = uri("mcptt-request-uri", RADIO) + uri("mcptt-calling-user-id", ALICE);
    peer.request("MESSAGE", US, info(parties, String.join("", elements)), INFO);
  }

  private Content read(String... elements) {
    toRadio(elements);
    return core.received.next().notice().content();
  }

  @Test
  void sendsAForwardingToTheControllingFunction() throws IOException {
    startWithOneServer();
    Text message =
        send(new Forward(CHIEF, Reason.NO_ANSWER, new Trail(List.of(BOB), List.of(RADIO))));
    assertEquals("MESSAGE sip:controlling@mcptt.example.com SIP/2.0", message.firstLine());
    assertEquals(2, message.headers("Accept-Contact").size());
    assertHolds(message.body(), "<entry uri=\"" + ALICE + "\"/>");
    Map.of(
            "request-type",
            "forward-private-call-request",
            "forwarding-reason",
            "no-answer",
            "mcptt-calling-user-id",
            RADIO,
            "forwarded-by-mcptt-id",
            RADIO,
            "mcptt-called-party-id",
            CHIEF.id(),
            "forwarding-target-id",
            CHIEF.id(),
            "call-to-functional-alias-ind",
            true,
            "forwarding-target-is-functional-alias",
            true,
            "forwarding-immediate-list",
            BOB,
            "forwarding-other-list",
            RADIO)
        .forEach((name, value) -> assertEquals(value.toString(), element(message, name), name));
    peer.respond(message, 202, "");
    after(40_000);
    core.events.expectNone();
  }

  static Stream<Arguments> notices() {
    Addressee bob = Addressee.user(BOB);
    ForwardingRule rule =
        new ForwardingRule(false, true, false, ForwardingRule.NONE.after(), CHIEF);
    return Stream.of(
        Arguments.of(
            "forward-private-call-request",
            new Forward(bob, Reason.USER_NOT_AVAILABLE, Trail.NONE)),
        Arguments.of("forward-private-call-response", new Forwarded(true, BOB)),
        Arguments.of(
            "forward-private-call-settings-request", new SetForwarding(true, null, false, bob)),
        Arguments.of("forward-private-call-settings-response", new ForwardingSet(rule)),
        Arguments.of("transfer-private-call-request", new Transfer(CHIEF, "a@b;1;2")),
        Arguments.of("transfer-private-call-response", new Transferred(false, null)),
        Arguments.of("private-call-call-back-request", new CallBack(false)),
        Arguments.of("private-call-call-back-response", new CallBackNoted(false)),
        Arguments.of("private-call-call-back-cancel-request", new CallBack(true)),
        Arguments.of("private-call-call-back-cancel-response", new CallBackNoted(true)));
  }

  @ParameterizedTest
  @MethodSource("notices")
  void readsWhatItWrites(String type, Content content) throws IOException {
    startWithOneServer(believing("lmr.example.org"));
    Text sent = send(content);
    assertHolds(sent.body(), "-type>" + type + "<");
    peer.request(
        "MESSAGE", US, sent.body(), "Content-Type: " + sent.header("Content-Type"), ACCEPT_CONTACT);
    assertEquals(new Notice(RADIO, ALICE, content), core.received.next().notice());
  }

  @Test
  void answersForOurUserWithoutTheControllingFunctionsChecks() throws IOException {
    startWithOneServer();
    toRadio(ext(plain("request-type", "private-call-call-back-request")));
    Received received = core.received.next();
    assertEquals(new Notice(ALICE, RADIO, new CallBack(false)), received.notice());
    received.reply().accept();
    peer.expect(200);

    toRadio(ext(plain("request-type", "forward-private-call-settings-request")));
    core.received.next().reply().refuse(Refusal.NOT_AUTHORISED);
    assertHolds(peer.expect(403).header("Warning"), "100 function not allowed due to user");
  }

  @Test
  void readsTheTargetInEachReleasesForm() throws IOException {
    startWithOneServer();
    assertEquals(
        new Forward(CHIEF, Reason.MANUAL_INPUT, Trail.NONE),
        read(
            ext(
                FORWARD,
                plain("forwarding-reason", "Manual-Input"),
                uri("call-forwarding-target-id", CHIEF.id()),
                plain("call-forwarding-target-is-functional-alias", true))));
    assertEquals(
        new Forward(CHIEF, Reason.IMMEDIATE, Trail.NONE),
        read(
            uri("mcptt-called-party-id", CHIEF.id()),
            ext(
                FORWARD,
                plain("forwarding-reason", "migrated"),
                plain("call-to-functional-alias-ind", true))));
    // A controlling function has resolved the alias, and left the newer elements alone.
    assertEquals(
        new Forward(Addressee.user(BOB), Reason.IMMEDIATE, Trail.NONE),
        read(
            uri("mcptt-called-party-id", BOB),
            ext(
                FORWARD,
                plain("forwarding-target-id", CHIEF.id()),
                plain("forwarding-target-is-functional-alias", true))));
    assertEquals(
        new SetForwarding(false, null, null, null),
        read(
            uri("mcptt-called-party-id", RADIO),
            ext(
                plain("request-type", "forward-private-call-settings-request"),
                plain("call-forwarding-immediate-enabled", false))));
  }

  @Test
  void refusesWhatItDoesNotKnowOrCannotRead() throws IOException {
    startWithOneServer();
    toRadio(ext(plain("request-type", "group-selection-change-request")));
    assertHolds(peer.expect(403).header("Warning"), "100 function not allowed");
    peer.request("MESSAGE", US, "hello", "Content-Type: text/plain");
    assertHolds(peer.expect(403).header("Warning"), "100 function not allowed");
    toRadio(ext(FORWARD));
    assertHolds(peer.expect(400).header("Warning"), "mcptt-called-party-id is missing");
    toRadio(ext(plain("response-type", "forward-private-call-response")));
    assertHolds(peer.expect(400).header("Warning"), "forwarding-call-outcome is missing");
    core.received.expectNone();
  }

  @Test
  void reportsANoticeThatDoesNotArrive() throws IOException {
    startWithOneServer();
    peer.respond(send(new CallBack(false)), 404, "");
    core.events.expect("refused CALLEE_NOT_FOUND");
    McpttId stranger = McpttId.of("sip:eve@elsewhere.example.net");
    signalling.send(new Notice(RADIO, stranger, new CallBack(false)), core::refused);
    core.events.expect("refused UNREACHABLE");
    core.counted.expect("no_route");
    send(new CallBack(false));
    loop.advance(6000);
    core.events.expect("refused UNREACHABLE");
  }

  @Test
  void triesTheNextAddress() throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    ScriptedPeer backup = newPeer("127.0.0.1", Tcp.REFUSES);
    peer.ignoreOptions();
    backup.ignoreOptions();
    start(county(List.of(address(Transport.UDP, peer), address(Transport.UDP, backup))));
    peer.respond(send(new CallBack(false)), 503, "");
    backup.respond(backup.expect("MESSAGE"), 200, "");
    backup.expectNothing();
    core.events.expectNone();
  }

  @Test
  void boundsTheNoticesInFlight() throws IOException {
    startWithOneServer();
    Text last = null;
    for (int i = 0; i < Outbox.USUAL_IN_FLIGHT; i++) {
      last = send(new CallBack(false));
    }
    signalling.send(new Notice(RADIO, ALICE, new CallBack(false)), core::refused);
    core.events.expect("refused NO_RESOURCES");
    core.counted.expect("too_many_messages");
    peer.respond(last, 200, "");
    peer.expectNothing();
    send(new CallBack(false));
  }
}
