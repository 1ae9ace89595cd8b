package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.SDP;
import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.security.LinkPolicy;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.script.Text;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class FailoverTest extends SignallingFixture {
  private ScriptedPeer backup;

  private void startWithBackup() throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    backup = newPeer("127.0.0.2", Tcp.REFUSES);
    start(county(List.of(address(Transport.UDP, peer), address(Transport.UDP, backup))));
    peer.respond(peer.expect("OPTIONS sip:controlling@mcptt.example.com"), 200, "");
    core.servers.expect("county up");
    backup.respond(backup.expect("OPTIONS"), 405, "");
    backup.expectNothing();
  }

  private static void answerProbes(ScriptedPeer server) {
    server.drain().forEach(probe -> server.respond(probe, 200, ""));
    server.expectNothing();
  }

  @Test
  void movesToTheBackupAndBack() throws IOException {
    startWithBackup();
    loop.advance(10_000);
    answerProbes(backup);
    loop.advance(3999);
    core.servers.expectNone();
    loop.advance(1);
    core.servers.expect("county up");

    signalling.invite(TO_FOCUS, MEDIA, core);
    backup.respond(backup.expect("INVITE"), 480, "");
    backup.expect("ACK");

    // Two probes of three copies each went unanswered. The next comes in one second, not ten.
    for (int i = 0; i < 6; i++) {
      peer.expect("OPTIONS");
    }
    loop.advance(1000);
    peer.respond(peer.expect("OPTIONS"), 200, "");
    core.servers.expect("county up");
    signalling.invite(TO_FOCUS, MEDIA, core);
    peer.expect("INVITE");
  }

  @Test
  void isDownWhileEveryAddressIs() throws IOException {
    startWithBackup();
    loop.advance(10_000);
    backup.respond(backup.expect("OPTIONS"), 503, "");
    backup.expectNothing();
    peer.respond(peer.expect("OPTIONS"), 503, "");
    core.servers.expect("county down");
    // A server that drains still sends requests.
    peer.expectNothing();
    core.servers.expectNone();
  }

  @Test
  void takesACallToTheBackupAfterTwoSecondsOfSilenceAndClearsALateAnswer() throws IOException {
    startWithBackup();
    peer.ignoreOptions();
    signalling.invite(TO_FOCUS, MEDIA, core);
    Text ignored = peer.expect("INVITE");
    loop.advance(1999);
    backup.expectNothing();
    loop.advance(1);
    backup.respond(backup.expect("INVITE"), 200, usualSdp(), SDP);
    core.events.expect("accepted");

    peer.drain();
    peer.respond(ignored, 200, usualSdp(), SDP, contact());
    peer.expect("ACK");
    peer.expect("BYE");
    core.events.expectNone();
    assertEquals(1, dialogCount());
  }

  @Test
  void takesARequestToTheBackupAfter503() throws IOException {
    startWithBackup();
    signalling.affiliate(THEIR_GROUP, RADIO, CLIENT, core);
    peer.respond(peer.expect("PUBLISH"), 503, "");
    backup.respond(backup.expect("PUBLISH"), 200, "");
    backup.expect("SUBSCRIBE");
  }

  @Test
  void takesACallToTheBackupWhenTheConnectionIsRefused() throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    backup = newPeer("127.0.0.2", Tcp.SERVES);
    backup.ignoreOptions();
    start(county(List.of(address(Transport.TCP, peer), address(Transport.TCP, backup))));
    signalling.invite(TO_FOCUS, MEDIA, core);
    assertHolds(backup.expect("INVITE").header("Contact"), ";transport=tcp>");
  }

  @Test
  void keepsTryingItsOnlyAddressForSixSeconds() throws IOException {
    startWithOneServer();
    signalling.invite(TO_FOCUS, MEDIA, core);
    Text first = peer.expect("INVITE");
    loop.advance(5999);
    assertEquals(first.whole(), peer.expect("INVITE").whole());
    core.events.expectNone();
    loop.advance(1);
    core.events.expect("refused UNREACHABLE");
    assertEquals(0, dialogCount());
  }

  @Test
  void asksAgainAfter503UnlessToldToWait() throws IOException {
    startWithOneServer();
    signalling.invite(TO_FOCUS, MEDIA, core);
    peer.respond(peer.expect("INVITE"), 503, "");
    peer.expect("ACK");
    after(1000);
    peer.respond(peer.expect("INVITE"), 503, "", "Retry-After: 60");
    core.events.expect("refused UNREACHABLE");
  }

  @Test
  void believesInAServerThatAnswersAllButOptions() throws IOException {
    startWithOneServer();
    loop.advance(30_000);
    core.servers.expectNone();
    establish();
    core.servers.expect("county up");
    loop.advance(120_000);
    core.servers.expectNone();

    signalling.invite(TO_FOCUS, MEDIA, core);
    peer.expect("INVITE");
    loop.advance(6000);
    core.servers.expect("county down");
    peer.request("OPTIONS", US, "");
    core.servers.expect("county up");
  }

  @Test
  void followsANameToItsNewAddress() throws IOException {
    peer = newPeer("127.0.0.2", Tcp.REFUSES);
    AtomicReference<String> record = new AtomicReference<>("127.0.0.3");
    dns = name -> new InetAddress[] {InetAddress.getByName(record.get())};
    // Probes go to the first address, which is ours; the name only admits a host.
    backup = newPeer("127.0.0.1", Tcp.REFUSES);
    McpttPeer usual = county(List.of(address(Transport.UDP, backup)));
    start(
        new McpttPeer(
            usual.name(),
            usual.addresses(),
            usual.domain(),
            usual.controlling(),
            usual.participating(),
            List.of("server.example.com"),
            usual.probeInterval(),
            usual.sessionExpires(),
            usual.codecs(),
            usual.priorities(),
            LinkPolicy.PLAIN));
    peer.request("OPTIONS", US, "");
    peer.expect(403);

    record.set("127.0.0.2");
    // Each probe starts a look-up, which ends on another thread.
    String answer;
    do {
      loop.advance(3000);
      peer.request("OPTIONS", US, "");
      answer = peer.expect("SIP/2.0").firstLine();
    } while (answer.contains("403"));
    assertEquals("SIP/2.0 200 OK", answer);
  }

  @Test
  void tellsApartTwoSystemsOnOneHost() throws IOException {
    peer = newPeer("127.0.0.1", Tcp.REFUSES);
    backup = newPeer("127.0.0.1", Tcp.REFUSES);
    McpttPeer state =
        new McpttPeer(
            "state",
            List.of(address(Transport.UDP, backup)),
            "state.example.com",
            "sip:c@state.example.com",
            "sip:p@state.example.com",
            List.of(),
            Duration.ofSeconds(10),
            Duration.ofSeconds(90),
            List.of("pcmu"),
            ResourcePriorities.USUAL,
            LinkPolicy.PLAIN);
    start(county(List.of(address(Transport.UDP, peer))), state);
    backup.drain();
    core.servers.expect("state up");
    core.servers.expectNone();
  }
}
