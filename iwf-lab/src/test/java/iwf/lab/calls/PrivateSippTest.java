package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.DISPATCH;
import static iwf.lab.calls.GatewayFixture.ENGINE_5;
import static iwf.lab.calls.GatewayFixture.PATIENCE;
import static iwf.lab.calls.GatewayFixture.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import iwf.core.directory.McpttId;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.p25.Outcome;
import iwf.lab.p25.P25System;
import iwf.lab.p25.RadioCall;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SIPp is the whole MCPTT side of private calls. The cases share one gateway, and no state. */
class PrivateSippTest {
  private static final String USERS =
      """
      limits: {immediate_forwardings: 2}
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}, aliases: ["sip:command@lmr.example.org"]}
        - id: sip:offduty@lmr.example.org
          units: {p25: 52}
          forwarding: {when: immediate, to: "sip:chief@mcptt.example.com"}
        - id: sip:slow@lmr.example.org
          units: {p25: 53}
          forwarding: {when: no-answer, after: 2s, to: "sip:chief@mcptt.example.com"}
        - id: sip:roaming@lmr.example.org
          units: {p25: 54}
          forwarding: {when: unreachable, to: "sip:chief@mcptt.example.com"}
        - {id: "sip:medic@lmr.example.org", units: {p25: 55}}
        - {id: "sip:dispatch@mcptt.example.com", units: {p25: 1000}, may: [emergency, set-forwarding]}
        - {id: "sip:chief@mcptt.example.com", units: {p25: 1001}}
        - {id: "sip:picky@mcptt.example.com", units: {p25: 1002}}
        - {id: "sip:away@mcptt.example.com", units: {p25: 1003}}
      """;

  private static final McpttId CHIEF = McpttSystem.id("chief");
  private static final McpttId AWAY = McpttSystem.id("away");
  private static final int CHIEF_UNIT = 1001;
  private static final int PICKY_UNIT = 1002;
  private static final int AWAY_UNIT = 1003;

  private static final String NO_FLOOR = "a=sendrecv";

  @TempDir static Path folder;
  private static Testbed testbed;
  private static P25System p25;
  private static GatewayProcess gateway;

  private final List<Sipp> runs = new ArrayList<>();
  private final Site site = new Site("SIPp's floor");
  private final int floorPort = site.open(0, (packet, at) -> {}).address().getPort();
  private final String calleeFirst = "m=application " + floorPort + " udp MCPTT";
  private final String callerFirst = calleeFirst + "\r\na=fmtp:MCPTT mc_implicit_request";
  private Sipp server;

  @RegisterExtension
  final AfterTestExecutionCallback showLog =
      context -> context.getExecutionException().ifPresent(e -> System.err.println(gateway.log()));

  PrivateSippTest() throws IOException {}

  @BeforeAll
  static void startTestbed() throws Exception {
    testbed = new Testbed("amr-wb");
    p25 = testbed.p25();
    startGateway();
  }

  private static void startGateway() throws Exception {
    gateway = testbed.startGateway(folder, testbed.settings() + USERS);
    gateway.awaitLog("Radio system p25 is up", 1, PATIENCE);
    p25.awaitUnitRegistration(PICKY_UNIT, PATIENCE);
    p25.awaitUnitRegistration(AWAY_UNIT, PATIENCE);
  }

  @AfterAll
  static void stopTestbed() {
    testbed.close();
  }

  @BeforeEach
  void startServer() throws Exception {
    server =
        new Sipp(
            folder, "private-server.xml", testbed.serverPort(), "-key floor_port " + floorPort);
    runs.add(server);
    server.await("probed");
  }

  @AfterEach
  void everyScenarioRanToItsEnd() throws Exception {
    try {
      server.finish();
      for (Sipp run : runs) {
        run.assertEveryCallPassed();
      }
    } finally {
      runs.forEach(Sipp::close);
      site.close();
    }
    assertFalse(gateway.log().contains(" ERROR "), gateway.log());
  }

  @Test
  void aDuplexOfferIsRefusedAndTheChangedOneTaken() throws Exception {
    Logged refusal = call(ENGINE_5, "Auto", NO_FLOOR, "").awaitMessage();
    refusal
        .assertStatus(606)
        .assertWarning(181)
        .assertTerms("without-implicit-floor automatic-commencement");

    Sipp retry = call(ENGINE_5, "Auto", calleeFirst, "");
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    Logged ok = retry.awaitMessage();
    ok.assertStatus(200)
        .assertTerms("floor-control without-implicit-floor automatic-commencement")
        .assertElement("mcptt-called-party-id", ENGINE_5);
    await(radio.ended());

    PrintedSchema schema = new PrintedSchema(folder);
    schema.assertValid(refusal.mcpttInfo());
    schema.assertValid(ok.mcpttInfo());
    schema.assertInvalid(refusal.mcpttInfo().replace("commencement", "commenncement"));
    schema.assertInvalid(ok.mcpttInfo().replace("without-implicit-floor", "without-floor-control"));
  }

  @Test
  void anotherSystemsAdhocGroupCallReachesARadio() throws Exception {
    String parties =
        "<mcptt-request-uri><mcpttURI>%s</mcpttURI></mcptt-request-uri><mcptt-calling-group-id><mcpttURI>%s</mcpttURI></mcptt-calling-group-id>"
            .formatted(ENGINE_5, McpttSystem.id("adhoc-1"));
    Sipp focus =
        run(
            "private-call.xml",
            Map.of(
                "focus",
                ";isfocus",
                "type",
                "adhoc",
                "callee",
                parties,
                "mode",
                "Manual",
                "floor",
                calleeFirst,
                "ext",
                "<adhoc-emergency-ind>true</adhoc-emergency-ind>",
                "parts",
                ""));
    RadioCall radio = p25.awaitCall(PATIENCE);
    assertFalse(radio.terms().isManualAnswer());
    radio.awaitEmergency(true, PATIENCE);
    radio.answer();
    focus.awaitMessage().assertStatus(200).assertHeader("Content-Type", "application/sdp");
    await(radio.ended());
  }

  @Test
  void theGatewayTriesAgainOnThePhonesTerms() throws Exception {
    RadioCall radio = p25.dial(51, PICKY_UNIT, CallTerms.USUAL);
    server.awaitMessage().assertStarts("INVITE").assertHeader("Answer-Mode", "Auto");
    server.awaitMessage().assertStarts("INVITE").assertHeader("Answer-Mode", "Manual");
    assertInstanceOf(Outcome.Answered.class, await(radio.outcome()));
    radio.hangUp();
  }

  @Test
  void forwardsImmediately() throws Exception {
    Sipp caller = call(radio("offduty"), earlier("immediate", AWAY));
    assertForwarded(caller, radio("offduty"), "immediate")
        .assertElement("forwarding-immediate-list", AWAY + " " + radio("offduty"));
  }

  @Test
  void forwardsWhenNobodyAnswers() throws Exception {
    Sipp caller = call(radio("slow"), "");
    RadioCall radio = ring(caller);
    assertForwarded(caller, radio("slow"), "no-answer")
        .assertElement("forwarding-other-list", radio("slow"));
    await(radio.ended());
  }

  @ParameterizedTest
  @CsvSource({"roaming, user-not-available", "slow, no-answer"})
  void forwardsWhenTheRadioIsUnreachable(String user, String reason) throws Exception {
    Sipp caller = call(radio(user), "Auto", callerFirst, "");
    p25.awaitCall(PATIENCE).unknown();
    assertForwarded(caller, radio(user), reason)
        .assertElement("forwarding-other-list", radio(user));
  }

  @Test
  void forwardsWhenTheRadiosUserSaysSo() throws Exception {
    Sipp caller = call(ENGINE_5, "");
    ring(caller).forward(CHIEF_UNIT);
    assertForwarded(caller, ENGINE_5, "manual-input")
        .assertElement("forwarding-other-list", ENGINE_5);
  }

  @Test
  void refusesOneForwardingTooMany() throws Exception {
    call(radio("offduty"), earlier("immediate", AWAY, CHIEF))
        .awaitMessage()
        .assertStatus(403)
        .assertWarning(174);

    Sipp caller = call(radio("slow"), earlier("other-conditions", AWAY));
    RadioCall radio = ring(caller);
    caller.awaitMessage().assertStatus(403).assertWarning(174);
    await(radio.ended());
  }

  @Test
  void followsTheForwardingOfARadiosOwnCall() throws Exception {
    RadioCall radio = p25.dial(51, AWAY_UNIT, CallTerms.USUAL);
    server.awaitMessage().assertStarts("INVITE").assertElement("mcptt-request-uri", AWAY);
    send(AWAY, ENGINE_5, forwardTo(CHIEF, list("immediate", AWAY)))
        .awaitMessage()
        .assertStatus(200);
    server
        .awaitMessage()
        .assertStarts("INVITE")
        .assertElement("mcptt-request-uri", CHIEF)
        .assertElement("mcptt-calling-user-id", ENGINE_5)
        .assertElement("call-forwarding-ind", true)
        .assertElement("forwarding-immediate-list", AWAY);
    server
        .awaitMessage()
        .assertListed(AWAY)
        .assertElement("response-type", "forward-private-call-response")
        .assertElement("forwarding-call-outcome", "success");
    assertInstanceOf(Outcome.Answered.class, await(radio.outcome()));
    radio.hangUp();
  }

  @Test
  void aDispatchersRuleSurvivesARestart() throws Exception {
    String change =
        """
        <anyExt><request-type>forward-private-call-settings-request</request-type>
        <call-forwarding-immediate-enabled>true</call-forwarding-immediate-enabled>
        <call-forwarding-target-id><mcpttURI>sip:chief@mcptt.example.com</mcpttURI></call-forwarding-target-id></anyExt>
        """;
    send(CHIEF, radio("medic"), change).awaitMessage().assertStatus(403).assertWarning(100);
    send(DISPATCH, radio("medic"), change).awaitMessage().assertStatus(200);
    server
        .awaitMessage()
        .assertListed(DISPATCH)
        .assertElement("request-type", "forward-private-call-settings-response")
        .assertElement("call-forwarding-immediate-enabled", true)
        .assertElement("forwarding-target-id", CHIEF);

    assertEquals(0, gateway.terminate());
    assertFalse(gateway.log().contains(" ERROR "), gateway.log());
    p25.awaitUnitDeregistration(PICKY_UNIT, PATIENCE);
    p25.awaitUnitDeregistration(AWAY_UNIT, PATIENCE);
    startGateway();
    assertForwarded(call(radio("medic"), ""), radio("medic"), "immediate");
  }

  @Test
  void relaysAForwardingToAnAlias() throws Exception {
    String more =
        "<call-to-functional-alias-ind>true</call-to-functional-alias-ind><novel>kept</novel>";
    send(AWAY, DISPATCH, forwardTo(radio("command"), more)).awaitMessage().assertStatus(200);
    server
        .awaitMessage()
        .assertHeader("P-Asserted-Identity", "<sip:phone@ims.example.com>")
        .assertElement("mcptt-request-uri", DISPATCH)
        .assertElement("mcptt-called-party-id", ENGINE_5)
        .assertElement("call-to-functional-alias-ind", false)
        .assertElement("novel", "kept");

    send(AWAY, DISPATCH, forwardTo(radio("vacant"), more))
        .awaitMessage()
        .assertStatus(403)
        .assertWarning(145);
    send(AWAY, McpttSystem.id("nobody"), forwardTo(CHIEF, ""))
        .awaitMessage()
        .assertStatus(404)
        .assertWarning(141);
  }

  private RadioCall ring(Sipp caller) throws Exception {
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.ring();
    caller.awaitMessage().assertStatus(180);
    return radio;
  }

  /** Gives the MESSAGE that follows the refusal. */
  private Logged assertForwarded(Sipp caller, McpttId by, String reason) throws Exception {
    caller.awaitMessage().assertStatus(480).assertWarning(175);
    return server
        .awaitMessage()
        .assertStarts("MESSAGE " + McpttSystem.IDENTITY)
        .assertListed(DISPATCH)
        .assertElement("request-type", "forward-private-call-request")
        .assertElement("forwarding-reason", reason)
        .assertElement("forwarded-by-mcptt-id", by)
        .assertElement("mcptt-called-party-id", CHIEF)
        .assertElement("forwarding-target-id", CHIEF);
  }

  private Sipp call(McpttId callee, String extensions) throws IOException {
    return call(callee, "Manual", callerFirst, extensions);
  }

  private Sipp call(McpttId callee, String mode, String floor, String extensions)
      throws IOException {
    return run(
        "private-call.xml",
        Map.of(
            "focus",
            ";isfocus",
            "type",
            "private",
            "callee",
            "<mcptt-request-uri type=\"Normal\"><mcpttURI>"
                + callee
                + "</mcpttURI></mcptt-request-uri>",
            "mode",
            mode,
            "floor",
            floor,
            "ext",
            extensions,
            "parts",
            ""));
  }

  private Sipp send(McpttId sender, McpttId recipient, String params) throws IOException {
    return run(
        "private-message.xml",
        Map.of("sender", sender.toString(), "recipient", recipient.toString(), "params", params));
  }

  private Sipp run(String scenario, Map<String, String> keys) throws IOException {
    Sipp run =
        new Sipp(folder, scenario, FreePorts.one(), "-m 1 127.0.0.1:" + testbed.sipPort(), keys);
    runs.add(run);
    return run;
  }

  private static McpttId radio(String name) {
    return McpttId.of("sip:" + name + "@" + McpttSystem.GATEWAY_DOMAIN);
  }

  private static String forwardTo(McpttId target, String more) {
    return """
        <mcptt-called-party-id type="Normal"><mcpttURI>%s</mcpttURI></mcptt-called-party-id>
        <anyExt><request-type>forward-private-call-request</request-type>
        <forwarding-reason>Immediate</forwarding-reason>%s</anyExt>
        """
        .formatted(target, more);
  }

  private static String earlier(String kind, McpttId... users) {
    return "<call-forwarding-ind>true</call-forwarding-ind>" + list(kind, users);
  }

  private static String list(String kind, McpttId... users) {
    String entries =
        Stream.of(users)
            .map(user -> "<entry><uri-entry>" + user + "</uri-entry></entry>")
            .collect(Collectors.joining());
    return "<forwarding-%s-list>%s</forwarding-%s-list>".formatted(kind, entries, kind);
  }
}
