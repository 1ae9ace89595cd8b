package iwf.sip.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.lmr.testkit.Authority;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.security.Tls;
import iwf.security.TlsMaterial;
import iwf.sip.script.ManualLoop;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipDialog.Router;
import iwf.sip.stack.SipUri;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dialogs of a peer that needs TLS, at a gateway that could also speak in clear. */
class SecureRoutingTest {
  private static final Set<String> NAME = Set.of("mcptt.example.com");

  private final ManualLoop loop = new ManualLoop();
  private Procedures procedures;
  private Hop configured;
  private Router router;

  /** It is never started, and so sends nothing. */
  @BeforeEach
  void open(@TempDir Path folder) throws Exception {
    Authority authority = new Authority(folder, "ca");
    Authority.Holder us = authority.issue("us", "DNS:iwf.example.org");
    var files = new TlsMaterial.Files(us.certificate(), us.key(), authority.certificate());
    McpttPeer county =
        SignallingFixture.county(
            List.of(new SipAddress(Transport.TLS, "127.0.0.1", 5071)),
            new LinkPolicy(Set.of(), null, 6, Set.of(), "mcptt.example.com", null, false));
    SignallingSettings settings =
        new SignallingSettings(
            McpttId.of(SignallingFixture.US),
            "lmr.example.org",
            Stream.of(Transport.values()).map(one -> new SipAddress(one, "127.0.0.1", 0)).toList(),
            InetAddress.getLoopbackAddress(),
            List.of(county),
            Keyring.EMPTY,
            new Tls(TlsMaterial.read(files), Instant::now, reason -> {}),
            0);
    HostNames names = new HostNames(name -> new InetAddress[0]);
    procedures = new Procedures(settings, new FakeCore(), loop, names);
    Peer peer = procedures.peers.first();
    configured = peer.hosts.addresses().get(0).hop().orElseThrow();
    router = peer.routerTo(configured);
  }

  @AfterEach
  void close() {
    loop.get(() -> procedures.endpoint.stack.stop(Duration.ZERO)).toCompletableFuture().join();
    loop.close();
  }

  @ParameterizedTest
  @CsvSource({
    "sip:127.0.0.1:5080;transport=udp, 127.0.0.1:5071",
    "sip:127.0.0.1:5080;transport=tcp, 127.0.0.1:5071",
    "sip:127.0.0.1:5080,               127.0.0.1:5071",
    "sips:127.0.0.9:5080,              127.0.0.1:5071",
    "sip:127.0.0.1:5080;transport=tls, 127.0.0.1:5080",
    "sips:127.0.0.5,                   127.0.0.5:5061"
  })
  void noContactOrRouteLeadsOutOfTls(String uri, String hostPort) throws Exception {
    Hop hop = router.route(SipUri.parse(uri));
    assertEquals("tls://" + hostPort, hop.toString());
    assertEquals(NAME, hop.names());
  }

  @Test
  void onlyItsOwnCertificateSpeaksInThem() {
    Hop other = configured.named(Set.of("city.example.net"));
    Hop clear = new Hop(Transport.TCP, configured.address(), NAME);
    assertEquals(
        List.of(true, false, false),
        Stream.of(configured, other, clear).map(router::accepts).toList());
  }
}
