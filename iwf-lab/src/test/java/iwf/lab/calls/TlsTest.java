package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.mcptt.Idms;
import iwf.lmr.testkit.Authority;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** SIP over TLS, with OpenSSL as the MCPTT server at either end of the connection. */
class TlsTest extends GatewayFixture {
  private static final String SETTINGS =
      """
      gateway: {domain: lmr.example.org}
      sip:
        listen: [tls://127.0.0.1:%d, tcp://127.0.0.1:%d]
        tls: {certificate: iwf.pem, private_key: iwf.key, trust: ca.pem}
      media: {address: 127.0.0.1, ports: %s}
      mcptt:
        county:
          address: tls://127.0.0.1:%d
          tls_name: mcptt.example.com
          domain: mcptt.example.com
          controlling: sip:psi@mcptt.example.com
      """;

  private record Wrong(String holder, String reason, String explanation) {}

  private static final List<Wrong> WRONG =
      List.of(
          new Wrong("forged", "unknown_issuer", "comes from CN=rogue, which leads to no issuer in"),
          new Wrong("other", "wrong_name", "is for [*.example.com], not for mcptt.example.com"),
          new Wrong("old", "expired", "its certificate expired at 20"));

  private final int tlsPort = FreePorts.one();
  private final int tcpPort = FreePorts.one();
  private final int serverPort = FreePorts.one();
  private Authority authority;

  TlsTest() throws IOException {}

  @BeforeEach
  void issue() throws Exception {
    authority = new Authority(folder, "ca");
    authority.issue("iwf", "DNS:iwf.example.org");
    authority.issue("county", "DNS:mcptt.example.com");
    authority.issue("other", "DNS:*.example.com");
    authority.issue("old", "DNS:mcptt.example.com", -1);
    new Authority(folder, "rogue").issue("forged", "DNS:mcptt.example.com");
  }

  private void start(String more) throws Exception {
    String settings = SETTINGS.formatted(tlsPort, tcpPort, FreePorts.range(4), serverPort);
    gateway = GatewayProcess.start(folder, settings + more);
  }

  @AfterEach
  void keepsItsKeyToItself() throws IOException {
    gateway.close();
    for (String line : Files.readAllLines(folder.resolve("iwf.key"))) {
      assertFalse(gateway.log().contains(line));
    }
  }

  @Test
  void acceptsOnlyTheRightCertificate() throws Exception {
    start("");
    for (Wrong wrong : WRONG) {
      assertTurnedAway(as(wrong.holder()) + " -tls1_2", "alert");
      assertTurnedAway(as(wrong.holder()) + " -tls1_3", "");
      gateway.awaitLog(wrong.explanation(), 1, PATIENCE);
      assertEquals(2, refusals(wrong.reason()));
    }
    assertTurnedAway("-tls1_2", "alert");
    assertTurnedAway("-tls1_3", "");
    gateway.awaitLog("No TLS with 127.0.0.1: it showed no certificate", 1, PATIENCE);
    assertTurnedAway(as("county") + " -tls1_1 -cipher ALL@SECLEVEL=0", "alert protocol version");
    assertTurnedAway(as("county") + " -tls1_2 -cipher ECDHE-ECDSA-AES128-SHA256", "alert");
    assertTurnedAway(as("county") + " -bind 127.0.0.2:0", "");
    gateway.awaitLog("No TLS with 127.0.0.2: it is not a configured peer", 1, PATIENCE);
    assertEquals(2, refusals("no_certificate"));
    assertEquals(2, refusals("handshake"));

    assertEquals("", inClear(tcpPort));
    gateway.awaitLog("it sent SIP in clear", 1, PATIENCE);
    assertFalse(inClear(tlsPort).contains("SIP"));
    gateway.awaitLog("what it sent is not TLS", 1, PATIENCE);
    assertEquals(0, gateway.metric("iwf_mcptt_server_up"));

    assertServed(as("county") + " -tls1_2", "iwf.example.org");
    assertServed(as("county") + " -tls1_3", "iwf.example.org");
    gateway.awaitLog("county is up", 1, PATIENCE);
  }

  @Test
  void sendsOnlyToTheRightCertificate() throws Exception {
    start("");
    for (Wrong wrong : WRONG) {
      try (Talking server = server(as(wrong.holder()) + " -CAfile ca.pem")) {
        gateway.awaitLog(wrong.explanation(), 1, PATIENCE);
        server.through("ERROR");
        assertFalse(server.printed().contains("OPTIONS"));
        assertTrue(refusals(wrong.reason()) > 0);
      }
    }
    try (Talking server = server(as("county") + " -CAfile rogue.pem")) {
      gateway.awaitLog("it refused our certificate", 1, PATIENCE);
      assertFalse(server.printed().contains("OPTIONS"));
    }
    int times = 0;
    for (String version : List.of(" -tls1_2", " -tls1_3")) {
      // It shows the right certificate only to a client that asks for the name.
      String named = " -servername mcptt.example.com -cert2 county.pem -key2 county.key";
      try (Talking server = server(as("other") + named + " -CAfile ca.pem" + version)) {
        server.through("subject=CN = iwf");
        server.through("OPTIONS sip:psi@mcptt.example.com");
        String copied =
            server.through("Content-Length").stream()
                .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq):.*"))
                .collect(Collectors.joining("\r\n"));
        assertTrue(copied.contains("Via: SIP/2.0/TLS 127.0.0.1:" + tlsPort), copied);
        server.type("SIP/2.0 200 OK\r\n" + copied + "\r\nContent-Length: 0\r\n\r\n");
        gateway.awaitLog("county is up at tls://", ++times, PATIENCE);
      }
      gateway.awaitLog("county is down", times, PATIENCE);
    }
  }

  @Test
  void takesARenewalWithoutARestartAndOutlastsOneThatIsHalfWritten() throws Exception {
    start("");
    assertEquals(30, gateway.metric("iwf_tls_left_seconds") / 86_400, 0.1);
    try (Talking lasting = client(as("county"))) {
      lasting.type(options("TLS"));
      lasting.through("SIP/2.0 200");

      authority.issue("next", "rsa:2048", 60, "subjectAltName=DNS:next.example.org");
      String chain = Files.readString(folder.resolve("next.pem"));
      Files.writeString(folder.resolve("iwf.pem"), chain.substring(0, 300));
      gateway.awaitLog("iwf.pem is cut short or damaged", 1, PATIENCE);
      assertServed(as("county"), "iwf.example.org");
      Files.writeString(folder.resolve("iwf.pem"), chain);
      gateway.awaitLog("iwf.key is not the key of the first certificate", 1, PATIENCE);
      assertServed(as("county"), "iwf.example.org");
      Files.writeString(folder.resolve("iwf.key"), Files.readString(folder.resolve("next.key")));
      gateway.awaitLog("TLS files reloaded", 1, PATIENCE);
      assertServed(as("county") + " -tls1_2", "next.example.org");
      assertServed(as("county") + " -tls1_3 -sess_out session", "next.example.org");
      assertEquals(2, refusals("bad_renewal"));
      assertEquals(60, gateway.metric("iwf_tls_left_seconds") / 86_400, 0.1);

      lasting.type(options("TLS"));
      lasting.through("SIP/2.0 200");
    }
    // An issuer that is no longer trusted gets nowhere, even by resuming a session.
    Files.copy(folder.resolve("ca.pem"), folder.resolve("ours.pem"));
    Files.writeString(folder.resolve("ca.pem"), Files.readString(folder.resolve("rogue.pem")));
    gateway.awaitLog("TLS files reloaded", 2, PATIENCE);
    assertTurnedAway(as("county") + " -CAfile ours.pem -sess_in session", "");
    gateway.awaitLog("comes from CN=ca, which leads to no issuer", 1, PATIENCE);
    assertServed(as("forged") + " -CAfile ours.pem", "next.example.org");
  }

  @Test
  void aNeighbourOnTheSameHostCannotPassForIt() throws Exception {
    authority.issue("city", "DNS:city.example.net");
    start(
        """
          town: {address: "tcp://127.0.0.1:%d", domain: town.example.net, controlling: "sip:a@b"}
          city:
            address: tls://127.0.0.1:%d
            tls_name: city.example.net
            domain: city.example.net
            controlling: sip:a@b
        """
            .formatted(FreePorts.one(), FreePorts.one()));
    // Each has county's port in its Via, and county's domain in its From.
    try (Socket clear = new Socket(InetAddress.getLoopbackAddress(), tcpPort)) {
      clear.getOutputStream().write(options("TCP").getBytes(UTF_8));
      gateway.awaitLog("town is up", 1, PATIENCE);
    }
    assertServed(as("city"), "iwf.example.org");
    gateway.awaitLog("city is up", 1, PATIENCE);
    assertFalse(gateway.log().contains("county is up"));
  }

  @Test
  void aSipCoreOfOurClientsIsHeldToItsNameToo() throws Exception {
    authority.issue("core", "DNS:core.example.org");
    new Idms().writeKeys(folder.resolve("idms.json"));
    start(
        """
        clients:
          cores: tls://127.0.0.2:%d
          tls_name: core.example.org
          tokens: {issuer: "https://idms.example.org", keys: idms.json}
        """
            .formatted(serverPort));
    assertTurnedAway(as("county") + " -bind 127.0.0.2:0", "");
    gateway.awaitLog("is for [mcptt.example.com], not for core.example.org", 1, PATIENCE);
    assertServed(as("core") + " -bind 127.0.0.2:0", "iwf.example.org");
  }

  private static String as(String holder) {
    return "-cert %s.pem -key %<s.key".formatted(holder);
  }

  private Talking client(String arguments) throws IOException {
    return new Talking(
        folder,
        "openssl s_client -quiet -connect 127.0.0.1:%d -CAfile ca.pem -verify_return_error %s"
            .formatted(tlsPort, arguments));
  }

  private Talking server(String arguments) throws IOException {
    return new Talking(
        folder,
        "openssl s_server -accept 127.0.0.1:%d -Verify 2 -verify_return_error %s"
            .formatted(serverPort, arguments));
  }

  private void assertServed(String arguments, String ourName) throws Exception {
    try (Talking client = client(arguments + " -verify_hostname " + ourName)) {
      client.type(options("TLS"));
      client.through("SIP/2.0 200");
    }
  }

  private void assertTurnedAway(String arguments, String told) throws Exception {
    try (Talking client = client(arguments)) {
      try {
        client.type(options("TLS"));
      } catch (IOException gone) {
        // It was refused before it had read this.
      }
      String printed = client.whole();
      assertTrue(printed.contains(told) && !printed.contains("SIP/2.0"), printed);
    }
  }

  /** What comes back before the gateway closes the connection. */
  private String inClear(int port) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout((int) PATIENCE.toMillis());
      socket.getOutputStream().write(options("TCP").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private double refusals(String reason) throws Exception {
    return gateway.metric("iwf_dropped_total", "where=\"tls\"", "reason=\"" + reason + "\"");
  }

  private String options(String transport) {
    return """
        OPTIONS sip:iwf@lmr.example.org SIP/2.0
        Via: SIP/2.0/%s 127.0.0.1:%d;branch=z9hG4bK%s
        From: <sip:psi@mcptt.example.com>;tag=1
        To: <sip:iwf@lmr.example.org>
        Call-ID: %<s
        CSeq: 1 OPTIONS
        Content-Length: 0

        """
        .formatted(transport, serverPort, UUID.randomUUID())
        .replace("\n", "\r\n");
  }
}
