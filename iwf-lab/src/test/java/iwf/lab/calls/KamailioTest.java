package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.testkit.Authority;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The gateway as a gateway UE. Kamailio is its SIP core, which challenges it, registers it and
 * records the route; SIPp is the MCPTT server behind that.
 */
class KamailioTest extends GatewayFixture {
  private static final String COUNTY =
      """
      address: %s://127.0.0.1:%d
          gateway_ue:
            gateway:
              mcptt_id: sip:gw1@mcptt.example.com
              password: %s
              access_token_file: token.txt\
      """;
  private static final String GROUPS =
      """
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {p25: 1}}
        - {id: "sip:fire2@mcptt.example.com", talkgroups: {p25: 2}}
      """;

  /** For 30 s (TS 24.380 8.2.5). */
  private static final String FLOOR_GRANTED = "81cc0003000000014d4350540102001e";

  private final Site site = new Site("SIPp's media");
  private final Mailbox<ByteBuffer> rtp = new Mailbox<>("the speech socket");
  private final Mailbox<ByteBuffer> floorMessages = new Mailbox<>("the floor socket");
  private final Site.Socket floor = site.open(0, (packet, at) -> floorMessages.put(packet));
  private final String media =
      "-key speech_port %d -key floor_port %d"
          .formatted(
              site.open(0, (packet, at) -> rtp.put(packet)).address().getPort(),
              floor.address().getPort());
  private final int corePort = FreePorts.one();
  private Talking core;

  @RegisterExtension
  final AfterTestExecutionCallback showCore =
      context -> {
        if (core != null && context.getExecutionException().isPresent()) {
          System.err.println(core.printed());
        }
      };

  KamailioTest() throws IOException {}

  @AfterEach
  void stopCore() {
    site.close();
    if (core != null) {
      core.close();
    }
  }

  private void attach(String scheme, String password) throws Exception {
    boolean secure = scheme.equals("tls");
    int port = secure ? FreePorts.one() : corePort;
    String settings =
        testbed
            .settings()
            .replaceFirst("address: udp:.*", COUNTY.formatted(scheme, port, password));
    if (secure) {
      Authority authority = new Authority(folder, "ca");
      authority.issue("iwf", "DNS:iwf.example.org");
      authority.issue("core", "rsa:2048", 30, "subjectAltName=URI:sip:core.example.com");
      settings =
          settings
              .replaceFirst("listen: \\[.*", "listen: tls://127.0.0.1:" + testbed.sipPort())
              .replace(
                  "\nsip:",
                  "\nsip:\n  tls: {certificate: iwf.pem, private_key: iwf.key, trust: ca.pem}")
              .replace("    gateway_ue:", "    tls_name: core.example.com\n    gateway_ue:");
    }
    Files.writeString(folder.resolve("token.txt"), "an-access-token");
    core = Kamailio.start(folder, corePort, secure ? port : 0, testbed.serverPort());
    startGateway(settings + GROUPS);
  }

  /** By UDP, what is too large goes by TCP. */
  @ParameterizedTest
  @ValueSource(strings = {"udp", "tls"})
  void callsPassEachWayAndEitherEndClearsThem(String scheme) throws Exception {
    testbed = new Testbed("amr-wb");
    try (Sipp server = new Sipp(folder, "behind-core.xml", testbed.serverPort(), media)) {
      attach(scheme, "open-sesame");
      core.through("registered sip:gw1@mcptt.example.com for ");
      server.await("notified");
      awaitAffiliation(2);

      Future<?> talk = p25.talk(radio(51, Phrases.RESPONDING));
      int floorPort = server.await("connected")[0];
      floorMessages.take(PATIENCE);
      floor.send(
          ByteBuffer.wrap(HexFormat.of().parseHex(FLOOR_GRANTED)),
          new InetSocketAddress(InetAddress.getLoopbackAddress(), floorPort));
      rtp.take(PATIENCE);
      await(talk);

      String calling = media + " -key callee sip:gw1@mcptt.example.com -m 1 127.0.0.1:" + corePort;
      try (Sipp brief = new Sipp(folder, "focus.xml", FreePorts.one(), calling)) {
        brief.assertEveryCallPassed();
        gateway.awaitLog("fire2@mcptt.example.com: call ended: released", 1, PATIENCE);
      }
      try (Sipp focus = new Sipp(folder, "focus.xml", FreePorts.one(), calling + " -set stay 1")) {
        focus.await("answered");
        assertEquals(0, gateway.terminate());
        focus.assertEveryCallPassed();
      }
      server.await("released");
      core.through("registered sip:gw1@mcptt.example.com for 0 by " + scheme);
      server.finish();
      server.assertEveryCallPassed();
    }
    List<String> relayed = core.printed().lines().filter(line -> line.contains("relays")).toList();
    assertEquals(2, relayed.stream().filter(line -> line.contains("BYE of gw1")).count());
    assertEquals(1, relayed.stream().filter(line -> line.contains("BYE of server")).count());
    assertEquals(scheme.equals("tls"), core.printed().contains("certified iwf"));
    assertFalse(core.printed().contains("ERROR: <script>"), core.printed());
  }

  @Test
  void theServerClearsTheGatewaysCallOverTls() throws Exception {
    testbed = new Testbed("amr-wb");
    String arguments = media + " -set hang_up 1";
    try (Sipp server = new Sipp(folder, "behind-core.xml", testbed.serverPort(), arguments)) {
      attach("tls", "open-sesame");
      awaitAffiliation(2);
      var unused = p25.talk(radio(51, Phrases.RESPONDING));
      server.await("released");
      gateway.awaitLog("fire1@mcptt.example.com: call ended: released", 1, PATIENCE);
    }
  }

  @Test
  void aWrongPasswordIsNamed() throws Exception {
    testbed = new Testbed("amr-wb");
    attach("udp", "open-barley");
    gateway.awaitLog("its REGISTER got 401: the username or password is wrong", 1, PATIENCE);
    assertTrue(!core.printed().contains("registered") && !gateway.log().contains("open-barley"));
  }
}
