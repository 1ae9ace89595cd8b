package iwf.lmr.websocket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** Who gets in. */
class AdmissionTest extends Bench {
  private static final String ENCODED =
      Base64.getUrlEncoder().withoutPadding().encodeToString(TOKEN.getBytes(UTF_8));

  @TempDir Path folder;

  @Test
  void aBrowserShowsTheTokenAsASubprotocolWhichIsNotEchoed() throws Exception {
    start("ws");
    String head =
        open()
            .request(
                "/", RawClient.UPGRADE + "Sec-WebSocket-Protocol: bearer." + ENCODED + ", iwf\r\n");
    assertTrue(head.contains("sec-websocket-accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=\r\n"), head);
    assertTrue(head.contains("sec-websocket-protocol: iwf\r\n"), head);
    assertFalse(host.isLinkUp());
  }

  @Test
  void aWrongOrMisplacedTokenIsRefusedAndNoTokenIsLogged() throws Exception {
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    Level usual = root.getLevel();
    ListAppender<ILoggingEvent> log = new ListAppender<>();
    log.start();
    root.addAppender(log);
    root.setLevel(Level.TRACE);
    try {
      startAndConnect();
      for (String header :
          List.of(
              "",
              "Authorization: Bearer\r\n",
              "Authorization: Bearer " + TOKEN + "4\r\n",
              "Authorization: Bearer " + TOKEN.substring(1) + "\r\n",
              "Authorization: Basic " + TOKEN + "\r\n",
              "Sec-WebSocket-Protocol: iwf, bearer.!\r\n")) {
        RawClient stranger = open();
        assertTrue(
            stranger
                .request("/?token=" + TOKEN, RawClient.UPGRADE + header)
                .startsWith("HTTP/1.1 401"),
            header);
        assertEquals("the token is missing or wrong\n", stranger.rest());
      }
      open().request("/", RawClient.UPGRADE + "Sec-WebSocket-Protocol: bearer." + ENCODED + "\r\n");
      send();
    } finally {
      root.detachAppender(log);
      root.setLevel(usual);
    }
    assertTrue(host.isLinkUp());
    assertEquals(Collections.nCopies(6, "unauthorized"), host.drops());
    String logged = List.copyOf(log.list).toString();
    assertTrue(logged.contains("the token is missing or wrong"), logged);
    assertFalse(logged.contains(TOKEN.substring(1)) || logged.contains(ENCODED), logged);
  }

  @Test
  void aRequestThatIsNoUpgradeIsToldSo() throws Exception {
    start("ws");
    assertTrue(open().request("/", AUTHORIZATION).startsWith("HTTP/1.1 426"));
    assertTrue(
        open()
            .request("/", AUTHORIZATION + "Sec-WebSocket-Version: 13\r\n")
            .startsWith("HTTP/1.1 400"));
    assertTrue(open().request("/", AUTHORIZATION + "no colon\r\n").startsWith("HTTP/1.1 400"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'type':'hello','version':2} | version | version 2 is not spoken here: this gateway speaks version 1",
        "{'type':'hello'}             | version | version is missing",
        "{'type':'unkey'}             | type    | type must be hello in the first event"
      })
  void aBadHelloIsRefusedWithTheReasonAndUnseatsNobody(String hello, String field, String reason)
      throws Exception {
    startAndConnect();
    upgrade();
    send(hello);
    assertSent(
        "{'type':'error','event':'hello','field':'"
            + field
            + "','message':'"
            + reason
            + "','dropped':true}",
        "close 4000 " + reason);
    assertTrue(host.isLinkUp());
  }

  @Test
  void idleConnectionsMakeRoomForTheClient() throws Exception {
    start("ws");
    RawClient oldest = open();
    for (int i = 1; i < 32; i++) {
      open();
    }
    connect();
    assertTrue(host.isLinkUp());
    assertEquals("", oldest.rest());
    assertEquals(List.of("too-many-connections"), host.drops());
  }

  @Test
  void oneThatNeverSaysHelloIsClosed() throws Exception {
    keys.put("timeout", "100ms");
    start("ws");
    assertEquals("", open().rest());
    host.runUntil(() -> host.drops().contains("no-hello"));
  }

  @Test
  void wssServesTheCertificateThatOpensslMade() throws Exception {
    makeCertificate();
    start("wss");
    assertThrows(IOException.class, () -> open().request("/", RawClient.UPGRADE + AUTHORIZATION));

    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(folder.resolve("cert.pem"))) {
      trusted.setCertificateEntry(
          "gateway", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    client = open(tls.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port));
    client.request("/", RawClient.UPGRADE + AUTHORIZATION);
    send(HELLO);
    assertTrue(client.next().startsWith("{'type':'welcome'"));
    assertEquals(List.of("bad-handshake"), host.drops());
  }

  @Test
  void aFileThatHoldsNoKeyStopsTheStart() throws Exception {
    makeCertificate();
    keys.put("private_key", keys.get("certificate"));
    String message = assertThrows(IOException.class, () -> start("wss")).getMessage();
    assertTrue(message.contains("cert.pem") && message.contains("BEGIN PRIVATE KEY"), message);
  }

  @Test
  void aPortThatIsTakenStopsTheStart() throws Exception {
    start("ws");
    RadioAdapter second = new WebSocketProvider().create(new FakeSettings(keys));
    String message = assertThrows(IOException.class, () -> second.start(host)).getMessage();
    assertTrue(message.startsWith("cannot listen on 127.0.0.1:" + port), message);
    assertTrue(second.stop().toCompletableFuture().isDone());
  }

  private void makeCertificate() throws Exception {
    Programs.runLine(
        folder,
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=gateway -keyout key.pem -out cert.pem");
    keys.put("certificate", folder.resolve("cert.pem").toString());
    keys.put("private_key", folder.resolve("key.pem").toString());
  }
}
