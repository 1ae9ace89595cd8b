package iwf.sip.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.security.Keyring;
import iwf.security.LinkPolicy;
import iwf.sip.mcptt.FakeCore.Invited;
import iwf.sip.mcptt.FakeCore.Published;
import iwf.sip.mcptt.FakeCore.Watched;
import iwf.sip.script.ScriptedPeer;
import iwf.sip.script.ScriptedPeer.Tcp;
import iwf.sip.stack.SipAddress;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Two systems of ours, opened as the gateway opens them: real threads, and the real clock. */
class BackToBackTest {
  private static final McpttId GROUP = SignallingFixture.THEIR_GROUP;
  private static final McpttId RADIO = SignallingFixture.RADIO;

  private static McpttSignalling open(String domain, String other, int otherPort, FakeCore core)
      throws IOException {
    String psi = "sip:psi@" + other;
    McpttPeer peer =
        new McpttPeer(
            other,
            List.of(new SipAddress(Transport.TCP, "localhost", otherPort)),
            other,
            psi,
            psi,
            List.of("127.0.0.1"),
            Duration.ofSeconds(10),
            Duration.ofSeconds(1800),
            List.of("amr-wb-octet-aligned", "pcmu"),
            ResourcePriorities.USUAL,
            LinkPolicy.PLAIN);
    McpttSignalling signalling =
        McpttSignalling.open(
            new SignallingSettings(
                McpttId.of("sip:psi@" + domain),
                domain,
                List.of(new SipAddress(Transport.TCP, "127.0.0.1", 0)),
                SignallingFixture.LOOPBACK,
                List.of(peer),
                Keyring.EMPTY),
            core);
    signalling.start(core, core);
    return signalling;
  }

  @Test
  void affiliatesCallsUnderstandsEachRefusalAndLeavesNoThread() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    FakeCore owner = new FakeCore();
    FakeCore member = new FakeCore();
    List<Thread> started;
    try (ScriptedPeer unused = new ScriptedPeer(Tcp.REFUSES)) {
      McpttSignalling server =
          open(GROUP.domain(), RADIO.domain(), unused.address().getPort(), owner);
      int port = server.bound().get(0).address().getPort();
      McpttSignalling gateway = open(RADIO.domain(), GROUP.domain(), port, member);
      member.servers.expect(GROUP.domain() + " up");

      gateway.affiliate(GROUP, RADIO, "urn:uuid:<1&2>", member);
      Published published = owner.published.next();
      assertEquals(Set.of("urn:uuid:<1&2>"), published.clients());
      published.reply().accept();
      Watched watched = owner.watched.next();
      watched.reply().accept();
      watched.watcher().notify(published.clients(), null);
      member.events.expect("affiliated");

      // An ordinary group call has other names for these statuses.
      Set<Refusal> ofUsers =
          Set.of(
              Refusal.BUSY,
              Refusal.NO_ANSWER,
              Refusal.CALLEE_NOT_FOUND,
              Refusal.URGENCY_NOT_ALLOWED);
      for (Refusal refusal : EnumSet.complementOf(EnumSet.copyOf(ofUsers))) {
        gateway.invite(SignallingFixture.TO_FOCUS, SignallingFixture.MEDIA, member);
        owner.invited.next().dialog().refuse(refusal);
        member.events.expect("refused " + refusal);
      }

      gateway.invite(SignallingFixture.TO_FOCUS, SignallingFixture.MEDIA, member);
      Invited invited = owner.invited.next();
      assertEquals(SignallingFixture.TO_FOCUS, invited.invitation());
      invited
          .dialog()
          .accept(new Acceptance(SignallingFixture.MEDIA, "a", Remark.NONE, Report.NONE));
      assertTrue(member.media.next().sendFormat().octetAligned());

      started =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !before.contains(thread) && thread.getName().contains("mcptt"))
              .toList();
      gateway.stop().toCompletableFuture().join();
      owner.events.expect("ended");
      owner.unwatched.expect(watched.watcher());
      server.stop().toCompletableFuture().join();
    }
    assertTrue(started.size() >= 4);
    for (Thread thread : started) {
      thread.join(20_000);
      assertFalse(thread.isAlive(), thread.getName());
    }
  }
}
