package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.EMS;
import static iwf.lab.calls.GatewayFixture.PATIENCE;
import static iwf.lab.calls.GatewayFixture.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Location;
import iwf.lmr.websocket.wire.Event;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/**
 * SIPp is the whole MCPTT side of alerts. The cases share one gateway, and cancel what they raise.
 */
class AlertSippTest {
  private static final String ROSTER =
      """
      emergencies: {adhoc_server: county}
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {ws: 1}
          members:
            - sip:alice@mcptt.example.com
            - sip:mute@mcptt.example.com
            - {id: "sip:r&d@mcptt.example.com", affiliated: always}
      users:
        - {id: "sip:medic@lmr.example.org", units: {ws: 7}, tags: [north]}
        - {id: "sip:ladder@lmr.example.org", units: {ws: 8}, may: [emergency, adhoc-alert, cancel-adhoc-alert]}
        - {id: "sip:dave@mcptt.example.com", may: [emergency, adhoc-alert, cancel-adhoc-alert]}
        - {id: "sip:carol@mcptt.example.com", tags: [south]}
        - {id: "sip:erin@mcptt.example.com", tags: [south]}
        - id: sip:alice@mcptt.example.com
          organization: Fire & Rescue
          may: [emergency, adhoc-alert, cancel-adhoc-alert, see-adhoc-participants]
        - {id: "sip:bob@mcptt.example.com", tags: [north]}
        - {id: "sip:absent@mcptt.example.com", tags: [north]}
        - {id: "sip:mute@mcptt.example.com", may: []}
      """;

  private static final McpttId ALICE = McpttSystem.id("alice");
  private static final McpttId BOB = McpttSystem.id("bob");
  private static final McpttId ABSENT = McpttSystem.id("absent");
  private static final String CLIENT = "urn:uuid:sipp";
  private static final String MEMBER = "sip:r&amp;d@mcptt.example.com";
  private static final String ON_EMS = uri("mcptt-request-uri", EMS);
  private static final String PARIS = point(4553765, 109620);

  @TempDir static Path folder;
  private static Testbed testbed;
  private static GatewayProcess gateway;
  private static WebSocketRadios radios;
  private static Sipp server;

  private final List<Logged> unread = new ArrayList<>();

  @RegisterExtension
  final AfterTestExecutionCallback showLog =
      context -> context.getExecutionException().ifPresent(e -> System.err.println(gateway.log()));

  @BeforeAll
  static void start() throws Exception {
    testbed = new Testbed("amr-wb");
    server = new Sipp(folder, "alert-server.xml", testbed.serverPort(), "");
    gateway = testbed.startGateway(folder, testbed.settingsWithWebSocket() + ROSTER);
    radios = testbed.connectWebSocket();
    server.await("probed");
  }

  @AfterAll
  static void stop() {
    server.close();
    testbed.close();
    assertFalse(gateway.log().contains(" ERROR "), gateway.log());
  }

  /** The codes come from the formulas of TS 23.032 6.1, not from the gateway. */
  @ParameterizedTest
  @CsvSource({
    "48.8566, 2.3522, 4553765, 109620",
    "40.7128, -74.006, 3794707, 13328286",
    "-33.8688, 151.2093, 11545408, 7046864",
    "-34.6037, -58.3816, 11613906, 14056436"
  })
  void aLocationIsRightBothWays(double latitude, double longitude, int north, int east)
      throws Exception {
    Alarm alarm = Alarm.on(1, 7).withLocation(Location.of(latitude, longitude));
    assertTrue(await(radios.raise(alarm)));
    Logged told = messageFor(MEMBER).assertElement("alert-ind", true);
    told.assertElement("latitude", north).assertElement("longitude", east);
    assertTrue(await(radios.cancel(alarm, 7)));
    messageFor(MEMBER).assertElement("alert-ind", false);

    send(ON_EMS + from(ALICE) + flag("alert-ind", true), point(north, east)).assertStatus(200);
    Location shown = radios.awaitAnnouncement(PATIENCE).alarm().location().orElseThrow();
    assertEquals(latitude, shown.latitude(), 0.00002);
    assertEquals(longitude, shown.longitude(), 0.00002);
    Logged passedOn =
        messageFor(MEMBER)
            .assertElement("mcptt-calling-user-id", ALICE)
            .assertElement("mcptt-calling-group-id", EMS)
            .assertElement("mc-org", "Fire &amp; Rescue");
    assertTrue(passedOn.text().contains(point(north, east)), passedOn.text());
    Logged receipt =
        receiptFor(ALICE)
            .assertElement("alert-ind-rcvd", true)
            .assertElement("mcptt-client-id", CLIENT);
    aliceCancels();

    PrintedSchema schema = new PrintedSchema(folder);
    schema.assertValid(passedOn.mcpttInfo());
    schema.assertValid(receipt.mcpttInfo());
  }

  @Test
  void anAlertWhoseLocationCannotBeReadIsStillAnAlert() throws Exception {
    send(ON_EMS + from(ALICE) + flag("alert-ind", true), "<latitude>").assertStatus(200);
    assertEquals(Optional.empty(), radios.awaitAnnouncement(PATIENCE).alarm().location());
    assertFalse(messageFor(MEMBER).text().contains("location-info"));
    receiptFor(ALICE).assertElement("alert-ind", true);

    String cancel = from(McpttSystem.id("mute")) + flag("alert-ind", false);
    send(ON_EMS + cancel + uri("originated-by", ALICE), PARIS)
        .assertStatus(403)
        .assertElement("alert-ind", true);
    aliceCancels();
  }

  @Test
  void refusalsSayWhy() throws Exception {
    String alert = flag("alert-ind", true);
    send(ON_EMS + from(BOB) + alert, PARIS).assertStatus(403).assertWarning(120);
    send(ON_EMS + from(McpttSystem.id("mute")) + alert, PARIS)
        .assertStatus(403)
        .assertElement("alert-ind", false);
    String adHoc = "<anyExt>" + flag("adhoc-alert-ind", true) + criteria("north") + "</anyExt>";
    send(from(BOB) + adHoc, PARIS).assertStatus(403).assertElement("alert-ind", false);
    send(adHoc, PARIS).assertStatus(404).assertWarning(141);
    send(from("sip:ladder@lmr.example.org") + adHoc, PARIS).assertStatus(403);
    assertEquals(1, gateway.metric("iwf_requests_refused_total", "foreign_identity"));
    send("mcvideo", CLIENT, from(ALICE) + adHoc, PARIS).assertStatus(403);
  }

  @Test
  void anAdHocAlertRunsItsCourse() throws Exception {
    String group = uri("mcptt-request-uri", "sip:incident@lmr.example.org");
    String text = "<adhoc-additional-information>&lt;b&gt;smoke</adhoc-additional-information>";
    String raise = "<adhoc-alert-ind>true</adhoc-alert-ind>" + criteria("North") + text;
    send(group + from(ALICE) + "<anyExt>" + raise + "</anyExt>", PARIS).assertStatus(200);
    messageFor(BOB)
        .assertElement("adhoc-alert-ind", true)
        .assertElement("mcptt-calling-group-id", "sip:incident@lmr.example.org")
        .assertElement("adhoc-additional-information", "&lt;b&gt;smoke")
        .assertElement("latitude", 4553765);
    messageFor(ABSENT);
    WebSocketRadios.Shown shown = radios.awaitAnnouncement(PATIENCE);
    assertEquals(List.of(7, "<b>smoke"), List.of(shown.recipient(), shown.alarm().text()));
    receiptFor(ALICE).assertElement("adhoc-alert-ind", true);
    Logged lists = messageFor(ALICE);
    while (lists.text().matches("(?s).*not-ack-list>.*(bob|medic).*not-ack-list>.*")) {
      lists = messageFor(ALICE);
    }
    lists
        .assertElement(
            "adhoc-alert-participant-list",
            ALICE + " sip:medic@lmr.example.org " + BOB + " " + ABSENT)
        .assertElement("adhoc-alert-participant-not-ack-list", ABSENT);

    String cancel = flag("adhoc-alert-ind", false);
    send(group + from(BOB) + cancel + uri("originated-by", ALICE), PARIS)
        .assertStatus(403)
        .assertElement("adhoc-alert-ind", true);
    send(group + from(ALICE) + cancel, PARIS).assertStatus(200);
    messageFor(BOB).assertElement("adhoc-alert-ind", false);
    messageFor(ABSENT);
    receiptFor(ALICE).assertElement("adhoc-alert-ind", false);
    assertEquals(7, radios.awaitWithdrawal(PATIENCE).recipient());
  }

  @Test
  void anotherSystemsAdHocAlertOnlyTellsTheRadio() throws Exception {
    String about = from(BOB) + uri("mcptt-calling-group-id", McpttSystem.id("incident"));
    String toMedic = uri("mcptt-request-uri", "sip:medic@lmr.example.org") + about;
    send(toMedic + flag("adhoc-emergency-alert-ind", true), PARIS).assertStatus(200);
    assertEquals(BOB.toString(), radios.awaitAnnouncement(PATIENCE).alarm().user());
    assertEquals(1, gateway.metric("iwf_alerts_active"));
    send(toMedic + flag("adhoc-alert-ind", false), PARIS).assertStatus(200);
    assertEquals(7, radios.awaitWithdrawal(PATIENCE).recipient());
    String toNobody = uri("mcptt-request-uri", "sip:nobody@lmr.example.org") + about;
    send(toNobody + flag("adhoc-alert-ind", true), PARIS).assertStatus(404);
  }

  @Test
  void usersJoinAndLeaveAnAdHocAlertAsTheyMove() throws Exception {
    McpttId carol = McpttSystem.id("carol");
    McpttId dave = McpttSystem.id("dave");
    McpttId erin = McpttSystem.id("erin");
    String raise = flag("adhoc-alert-ind", true) + criteria("south, within:5km");
    send(from(carol), PARIS).assertStatus(200);
    send(from(dave) + "<anyExt>" + raise + "</anyExt>", PARIS).assertStatus(200);
    messageFor(carol).assertElement("adhoc-alert-ind", true);

    send(from(erin), PARIS).assertStatus(200);
    messageFor(erin).assertElement("adhoc-alert-ind", true);
    send(from(carol), point(3794707, 13328286)).assertStatus(200);
    messageFor(carol).assertElement("adhoc-alert-ind", false);

    send(from(dave) + flag("adhoc-alert-ind", false), PARIS).assertStatus(200);
    messageFor(erin).assertElement("adhoc-alert-ind", false);
  }

  @Test
  void aRadiosAdHocAlertGoesThroughItsFourStates() throws Exception {
    String ladder = "sip:ladder@lmr.example.org";
    McpttId group = McpttSystem.id("roof");
    String receipt =
        uri("mcptt-request-uri", ladder)
            + uri("mcptt-calling-group-id", group)
            + flag("alert-ind-rcvd", true);
    String client = Directory.clientIdOf(McpttId.of(ladder));
    String text = "\"Q\" <b>&amp;]]></anyExt>\r\n\r\n--b--\r\nVia: x";
    Alarm alarm =
        Alarm.adHoc("fire,east", 8).withText(text).withLocation(Location.of(48.8566, 2.3522));

    assertTrue(await(radios.raise(alarm)));
    assertEquals("confirm-pending", nextStateOf(8));
    Logged sent =
        messageWith("fire,east")
            .assertElement("adhoc-alert-ind", true)
            .assertElement("mcptt-calling-user-id", ladder)
            .assertElement("mcptt-client-id", client)
            .assertElement("latitude", 4553765);
    Document body =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(sent.mcpttInfo().getBytes(UTF_8)));
    assertEquals(
        text,
        body.getElementsByTagName("adhoc-additional-information").item(0).getTextContent(),
        "a radio's text stays text");
    assertEquals("initiated", nextStateOf(8));
    send("mcptt", client, receipt + flag("adhoc-alert-ind", true), PARIS).assertStatus(200);

    assertTrue(await(radios.cancel(alarm, 8)));
    assertEquals("cancel-pending", nextStateOf(8));
    messageFor(group).assertElement("adhoc-alert-ind", false);
    send("mcptt", client, receipt + flag("adhoc-alert-ind", false), PARIS).assertStatus(200);
    assertEquals("no-alert", nextStateOf(8));
  }

  private static String nextStateOf(int unit) throws Exception {
    Event next = radios.await("alarm-state", PATIENCE);
    return next.id("unit") == unit ? next.text("state") : nextStateOf(unit);
  }

  private void aliceCancels() throws Exception {
    send(ON_EMS + from(ALICE) + flag("alert-ind", false), PARIS).assertStatus(200);
    messageFor(MEMBER).assertElement("alert-ind", false);
    receiptFor(ALICE).assertElement("alert-ind", false);
    assertEquals(ALICE.toString(), radios.awaitWithdrawal(PATIENCE).alarm().user());
  }

  /** Her own alert has affiliated Alice, who then gets the radio's too. */
  private Logged receiptFor(McpttId user) throws InterruptedException {
    Logged next = messageFor(user);
    return next.text().contains("alert-ind-rcvd") ? next : receiptFor(user);
  }

  /** The next MESSAGE for this user. Different users' come in any order. */
  private Logged messageFor(Object user) throws InterruptedException {
    return messageWith("<mcptt-request-uri type=\"Normal\"><mcpttURI>" + user + "<");
  }

  private Logged messageWith(String mark) throws InterruptedException {
    while (true) {
      Optional<Logged> found = unread.stream().filter(one -> one.text().contains(mark)).findFirst();
      if (found.isPresent()) {
        unread.remove(found.get());
        return found.get();
      }
      unread.add(server.awaitMessage());
    }
  }

  private static Logged send(String params, String location) throws Exception {
    return send("mcptt", CLIENT, params, location);
  }

  private static Logged send(String service, String client, String params, String location)
      throws Exception {
    Map<String, String> keys =
        Map.of("icsi", service, "client", client, "params", params, "location", location);
    String arguments = "-m 1 127.0.0.1:" + testbed.sipPort();
    try (Sipp run = new Sipp(folder, "alert.xml", FreePorts.one(), arguments, keys)) {
      return run.awaitMessage();
    }
  }

  private static String from(Object user) {
    return uri("mcptt-calling-user-id", user);
  }

  private static String uri(String name, Object value) {
    return "<%s type=\"Normal\"><mcpttURI>%s</mcpttURI></%1$s>".formatted(name, value);
  }

  private static String flag(String name, boolean value) {
    return "<%s type=\"Normal\"><mcpttBoolean>%s</mcpttBoolean></%1$s>".formatted(name, value);
  }

  private static String criteria(String criteria) {
    return "<call-participants-criterias>" + criteria + "</call-participants-criterias>";
  }

  private static String point(int latitude, int longitude) {
    return "<longitude type=\"Normal\"><threebytes>%d</threebytes></longitude><latitude type=\"Normal\"><threebytes>%d</threebytes></latitude>"
        .formatted(longitude, latitude);
  }
}
