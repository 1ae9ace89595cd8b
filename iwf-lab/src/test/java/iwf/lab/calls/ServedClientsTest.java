package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.floor.FloorMessage;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Idms;
import iwf.lab.p25.Outcome;
import iwf.lab.p25.RadioCall;
import iwf.lmr.api.CallTerms;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A site with no MCPTT server. SIPp is the SIP core, and the clients behind it. */
class ServedClientsTest extends GatewayFixture {
  private static final Idms IDMS = new Idms();
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String ROSTER =
      """
      clients:
        cores: [udp://127.0.0.1:%d]
        tokens: {issuer: "%s", keys: idms.json}
      limits: {authorisations_per_user: 2}
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1}
          members: [sip:alice@lmr.example.org]
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}}
        - id: sip:alice@lmr.example.org
          units: {p25: 1000}
          client: {affiliate: [sip:ems@lmr.example.org]}
        - id: sip:slow@lmr.example.org
          client: true
          forwarding: {when: no-answer, after: 500ms, to: "sip:engine5@lmr.example.org"}
      """;

  private final List<String> tokens = new ArrayList<>();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private String settings;
  private Sipp core;
  private Handset callee;

  /** The sockets of a client whose SIP is SIPp's. */
  private record Handset(DatagramSocket speech, DatagramSocket floor) {
    Map<String, String> keys(String... more) {
      Map<String, String> keys = new HashMap<>();
      keys.put("speech_port", Integer.toString(speech.getLocalPort()));
      keys.put("floor_port", Integer.toString(floor.getLocalPort()));
      for (int i = 0; i < more.length; i += 2) {
        keys.put(more[i], more[i + 1]);
      }
      return keys;
    }
  }

  @BeforeEach
  void startSite() throws Exception {
    testbed = new Testbed("amr-wb");
    IDMS.writeKeys(folder.resolve("idms.json"));
    callee = handset();
    core = keep(new Sipp(folder, "client-core.xml", testbed.serverPort(), "", callee.keys()));
    settings =
        testbed.settings().replaceFirst("(?s)mcptt:\n.*?(?=radios:)", "")
            + ROSTER.formatted(testbed.serverPort(), Idms.ISSUER);
    startGateway(settings);
  }

  @AfterEach
  void noTokenWasShown() throws Exception {
    for (AutoCloseable one : opened) {
      one.close();
    }
    String shown = gateway.log() + gateway.get("/metrics").body();
    tokens.forEach(token -> assertFalse(shown.contains(token.substring(token.length() - 20))));
  }

  @Test
  void whoeverDoesNotBelongIsRefusedAndCounted() throws Exception {
    register("a1", IDMS.token(user("alice"), HOUR.negated())).assertStatus(403).assertWarning(101);
    publish("a1", new Idms().token(user("alice"), HOUR), "Expires: 600")
        .assertStatus(403)
        .assertWarning(101);
    register("a1", IDMS.token(ENGINE_5.toString(), HOUR)).assertStatus(403).assertWarning(101);
    send(
            "client-settings.xml",
            "a1",
            "<!DOCTYPE a [<!ENTITY b 'c'>]>" + info("&b;", "a1"),
            "Expires: 600")
        .assertStatus(400);
    call("a1", "engine5", handset()).awaitMessage().assertStatus(404).assertWarning(141);
    for (String reason :
        List.of("token_expired", "token_signature", "xml_entity", "unknown_user")) {
      assertEquals(
          1, gateway.metric("iwf_requests_refused_total", "reason=\"" + reason + "\""), reason);
    }
    assertEquals(0, gateway.metric("iwf_clients_authorised"));

    register("a1", token("alice")).assertStatus(200);
    register("a2", token("alice")).assertStatus(200).assertElement("multiple-devices-ind", true);
    register("a3", token("alice")).assertStatus(486).assertWarning(164);
    register("a2", token("alice")).assertStatus(200);
    assertEquals(2, gateway.metric("iwf_clients_authorised"));
  }

  @Test
  void afterACrashAClientIsStillBoundAndAffiliated() throws Exception {
    String tag = publish("a1", token("alice"), "Expires: 600").assertStatus(200).header("SIP-ETag");
    // Writes are in order, so the affiliation is on disk once a later binding is.
    gateway.awaitLog(user("alice") + " is affiliated", 1, PATIENCE);
    register("b1", token("bob")).assertStatus(200);
    gateway.kill();
    startGateway(settings);

    var talk = p25.talk(radio(51, Phrases.RESPONDING));
    core.awaitMessage()
        .assertStarts("INVITE " + publicId("a1"))
        .assertHeader("Answer-Mode", "Auto")
        .assertElement("mcptt-calling-user-id", ENGINE_5)
        .assertElement("mcptt-calling-group-id", EMS);
    assertEquals(96, receive(callee.speech())[1] & 0x7f);
    await(talk);

    publish("a1", token("alice"), "Expires: 0\r\nSIP-If-Match: " + tag).assertStatus(200);
    assertEquals(1, gateway.metric("iwf_clients_authorised"));
  }

  @Test
  void aClientAndARadioCallEachOther() throws Exception {
    p25.awaitUnitRegistration(1000, PATIENCE);
    assertInstanceOf(Outcome.Refused.class, await(p25.dial(51, 1000, CallTerms.USUAL).outcome()));
    publish("a1", token("alice"), "Expires: 600").assertStatus(200);

    RadioCall dialled = p25.dial(51, 1000, CallTerms.USUAL);
    core.awaitMessage()
        .assertStarts("INVITE " + publicId("a1"))
        .assertElement("session-type", "private");
    assertInstanceOf(Outcome.Answered.class, await(dialled.outcome()));
    dialled.hangUp();
    gateway.awaitLog("call ended", 1, PATIENCE);

    Sipp caller = call("a1", "52", handset());
    RadioCall rung = p25.awaitCall(PATIENCE);
    assertEquals(List.of(1000, 52), List.of(rung.caller(), rung.callee()));
    rung.answer();
    caller.awaitMessage().assertStatus(200);
    rung.hangUp();
    caller.assertEveryCallPassed();
  }

  @Test
  void aCalleeMustHavePublishedAndTnp1CancelsOneWhoOnlyRings() throws Exception {
    publish("a1", token("alice"), "Expires: 600").assertStatus(200);
    call("a1", "bob", handset()).awaitMessage().assertStatus(404);
    register("b1", token("bob")).assertStatus(200);
    call("a1", "bob", handset()).awaitMessage().assertStatus(480).assertWarning(146);

    publish("slow", token("slow"), "Expires: 600").assertStatus(200);
    call("a1", "slow", handset()).awaitMessage().assertStatus(480).assertWarning(175);
    core.awaitMessage().assertStarts("INVITE " + publicId("slow"));
    Logged first = core.awaitMessage();
    Logged second = core.awaitMessage();
    boolean cancelFirst = first.text().startsWith("CANCEL");
    (cancelFirst ? first : second).assertStarts("CANCEL " + publicId("slow"));
    (cancelFirst ? second : first)
        .assertStarts("MESSAGE " + publicId("a1"))
        .assertElement("forwarding-reason", "no-answer")
        .assertElement("mcptt-called-party-id", ENGINE_5);
  }

  @Test
  void twoClientsTalkAndNeitherCanPassForAnother() throws Exception {
    publish("a1", token("alice"), "Expires: 600").assertStatus(200);
    publish("b1", token("bob"), "Expires: 600").assertStatus(200);
    Handset caller = handset();
    Logged ok = call("a1", "bob", caller).awaitMessage().assertStatus(200);

    // A Floor Request whose User ID is the radio's (TS 24.380 8.2.4).
    ByteBuffer request =
        ByteBuffer.allocate(44).put(HexFormat.of().parseHex("80cc000a000000014d435054061b"));
    send(
        caller.floor(),
        request.put(ENGINE_5.toString().getBytes(UTF_8)).array(),
        ok.port("application"));
    byte[] taken;
    do {
      taken = receive(callee.floor());
    } while ((taken[0] & 0x0f) != FloorMessage.Taken.SUBTYPE);
    assertTrue(new String(taken, UTF_8).contains(user("alice")));
    assertEquals(1, gateway.metric("iwf_dropped_total", "foreign-talker"));

    // One frame of AMR-WB at 12.65 kbit/s, bandwidth-efficient.
    byte[] packet =
        Arrays.copyOf(HexFormat.of().parseHex("80e0000100000000cafef00df17fa55a0ff0"), 12 + 33);
    send(caller.speech(), packet, ok.port("audio"));
    byte[] heard = receive(callee.speech());
    assertArrayEquals(Arrays.copyOfRange(packet, 14, 45), Arrays.copyOfRange(heard, 14, 45));
  }

  private Logged register(String client, String token) throws Exception {
    return send("client-register.xml", client, info(token, client), "");
  }

  private Logged publish(String client, String token, String headers) throws Exception {
    return send("client-settings.xml", client, info(token, client), headers);
  }

  private Logged send(String scenario, String client, String info, String headers)
      throws Exception {
    return run(
            scenario,
            Map.of(
                "public",
                publicId(client),
                "info",
                info,
                "length",
                Integer.toString(info.length()),
                "headers",
                headers))
        .awaitMessage();
  }

  private Sipp call(String client, String user, Handset from) throws IOException {
    return run("client-call.xml", from.keys("public", publicId(client), "callee", user(user)));
  }

  private Sipp run(String scenario, Map<String, String> keys) throws IOException {
    return keep(
        new Sipp(folder, scenario, FreePorts.one(), "-m 1 127.0.0.1:" + testbed.sipPort(), keys));
  }

  private String info(String token, String client) {
    if (token.length() > 20) {
      tokens.add(token);
    }
    return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params><mcptt-access-token><mcpttString>%s</mcpttString></mcptt-access-token><mcptt-client-id><mcpttString>urn:uuid:%s</mcpttString></mcptt-client-id></mcptt-Params></mcpttinfo>"
        .formatted(token, client);
  }

  private Handset handset() throws IOException {
    return new Handset(socket(), socket());
  }

  private DatagramSocket socket() throws IOException {
    DatagramSocket socket =
        keep(new DatagramSocket(FreePorts.one(), InetAddress.getLoopbackAddress()));
    socket.setSoTimeout((int) PATIENCE.toMillis());
    return socket;
  }

  private <T extends AutoCloseable> T keep(T resource) {
    opened.add(resource);
    return resource;
  }

  private static void send(DatagramSocket from, byte[] packet, int port) throws IOException {
    from.send(new DatagramPacket(packet, packet.length, InetAddress.getLoopbackAddress(), port));
  }

  private static byte[] receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
    socket.receive(packet);
    return Arrays.copyOf(packet.getData(), packet.getLength());
  }

  private static String token(String name) {
    return IDMS.token(user(name), HOUR);
  }

  private static String user(String name) {
    return "sip:" + name + "@lmr.example.org";
  }

  private static String publicId(String client) {
    return "sip:" + client + "@ims.example.com";
  }
}
