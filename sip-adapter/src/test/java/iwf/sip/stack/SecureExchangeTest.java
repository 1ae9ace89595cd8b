package iwf.sip.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lmr.testkit.Authority;
import iwf.security.Tls;
import iwf.security.TlsMaterial;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What began under TLS is not continued in clear, even from a host that may speak in clear. The
 * stack calls itself, and the scripted peer is that neighbour.
 */
class SecureExchangeTest extends StackFixture {
  private static TlsMaterial material;
  private Hop secure;

  @BeforeAll
  static void issue(@TempDir Path folder) throws Exception {
    Authority authority = new Authority(folder, "ca");
    Authority.Holder us = authority.issue("us", "DNS:a.example,DNS:b.example");
    material =
        TlsMaterial.read(
            new TlsMaterial.Files(us.certificate(), us.key(), authority.certificate()));
  }

  @Override
  @BeforeEach
  void open() throws IOException {
    List<SipAddress> listen =
        List.of(
            new SipAddress(Transport.UDP, "127.0.0.1", 0),
            new SipAddress(Transport.TLS, "127.0.0.1", 0));
    stack =
        SipStack.open("test", listen, new Tls(material, Instant::now, counted::add), loop, this);
    stack.start();
    peer = newPeer("127.0.0.1", Tcp.SERVES);
    secure = stack.bound().get(1).named(Set.of("a.example"));
  }

  @Override
  public Set<String> tlsNames(InetAddress host) {
    return Set.of("a.example");
  }

  private static String text(SipMessage message) {
    return new String(message.encode(), StandardCharsets.UTF_8);
  }

  @Test
  void anAnswerInClearIsAStray() {
    loop.run(() -> stack.send(outgoing("MESSAGE"), secure, this));
    ServerTransaction arrived = requests.next();
    peer.send(text(arrived.response(486)));
    counted.expect("stray_response");
    loop.run(() -> arrived.send(arrived.response(200)));
    events.expect("200 TLS");
  }

  @Test
  void aCancelInClearCancelsNothing() {
    loop.run(() -> stack.send(outgoing("INVITE"), secure, this));
    ServerTransaction arrived = requests.next();
    String invite = loop.get(() -> text(arrived.request()));
    peer.cancel(new Text(invite.replace(";branch", ";rport;branch"), null, null));
    peer.expect(481);
    assertFalse(loop.get(arrived::isAnswered));
  }

  @Test
  void aDialogTakesRequestsOnlyFromWhereItsRouterAccepts() {
    SipRequest subscribe = outgoing("SUBSCRIBE").add("Contact", "<" + URI + ">");
    Text sent = new Text(text(subscribe.via("SIP/2.0/TLS 127.0.0.1;branch=1")), null, null);
    SipDialog.Router router =
        new SipDialog.Router() {
          @Override
          public Hop route(SipUri next) {
            return secure;
          }

          @Override
          public boolean accepts(Hop source) {
            return source.isSecure();
          }
        };
    loop.run(
        () -> SipDialog.calling(stack, subscribe, router.within(Envelope.NONE), requests::add));
    peer.inDialog(sent, "NOTIFY", 1, "");
    peer.expect(403);
    requests.expectNone();
  }

  @Test
  void aConnectionIsSharedOnlyByTheNamesThatItProved() {
    loop.run(() -> stack.send(outgoing("MESSAGE"), secure, this));
    Hop first = requests.next().source();
    assertEquals(Set.of("a.example", "b.example"), first.names());
    loop.run(() -> stack.send(outgoing("MESSAGE"), secure.named(Set.of("c.example")), this));
    events.expect("TRANSPORT");
    loop.run(() -> stack.send(outgoing("INFO"), secure.named(Set.of("b.example")), this));
    ServerTransaction next = requests.next();
    assertEquals("INFO", next.request().method());
    assertEquals(first, next.source());
  }

  @ParameterizedTest
  @CsvSource({
    "sip:192.0.2.1;transport=TLS, tls://192.0.2.1:5061",
    "sips:192.0.2.1:9;transport=tcp, tls://192.0.2.1:9",
    "sip:192.0.2.1;transport=tcp, tcp://192.0.2.1:5060"
  })
  void aUriNamesTlsInTwoWays(String uri, String hop) throws Exception {
    assertEquals(hop, SipUri.parse(uri).literalHop(Transport.UDP).orElseThrow().toString());
  }
}
