package iwf.lmr.p25;

import static iwf.lmr.p25.wire.PacketType.GRANT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.testkit.Recorder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RegistrationTest {
  private final Bench bench = new Bench();

  @Test
  void renewsEveryTenSecondsOrSoonerIfTheHomeSaysSo() {
    assertTrue(bench.host.isLinkUp());
    bench.takeSip();
    bench.grantedExpiry = Duration.ofSeconds(6);
    assertEquals(List.of(10, 13, 16), secondsWithSip(17));
  }

  @Test
  void backsOffWhileTheHomeIsAwayAndComesBackWithIt() {
    bench.takeSip();
    bench.registrar.clear();
    assertEquals(List.of(10, 15, 21, 29, 41, 55), secondsWithSip(60));
    assertFalse(bench.host.isLinkUp());
    assertEquals(
        "f1.002.00002.p25dr does not answer at home.test:4123", bench.host.linkDownCause());
    bench.registrar.put(1, 200);
    bench.host.advanceMillis(9000);
    assertTrue(bench.host.isLinkUp());
  }

  @Test
  void looksTheNameUpAgainWhenTheHomeStopsAnswering() {
    bench.registrar.clear();
    bench.host.advanceMillis(13_000);
    bench.host.addName("home.test", Bench.ELSEWHERE.getAddress());
    bench.registrar.put(1, 200);
    bench.host.advanceMillis(1000);
    assertTrue(bench.host.isLinkUp());
  }

  @Test
  void aNameThatIsLostDoesNotTakeDownAHomeThatAnswers() {
    bench.host.removeName("home.test");
    bench.host.advanceMillis(100_000);
    assertEquals("", bench.host.linkDownCause());
  }

  @Test
  void aRefusedOrIgnoredTalkgroupLeavesTheLinkUp() {
    bench.registrar.put(2, 403);
    bench.adapter.join(2, new Recorder());
    bench.adapter.join(3, new Recorder());
    for (int second = 0; second < 100; second++) {
      bench.host.advanceMillis(1000);
      assertTrue(bench.host.isLinkUp(), "at " + second + " s");
    }
    assertTrue(bench.host.drops().contains("registration-refused"));
  }

  @Test
  void aTalkerIsNotCutOffByAnUnansweredRegistration() {
    bench.inCall();
    bench.registrar.clear();
    bench.talk(1, 51, 0, 1000);
    assertEquals("unit 51, 1000 voice", bench.heard.story());
    assertTrue(bench.host.isLinkUp());
  }

  @Test
  void acceptsACallForAGroupThatIsNotYetConfirmed() {
    bench.adapter.join(2, new Recorder());
    bench.homeInvites(2, false);
    assertEquals("register 1, register 2, 200", bench.takeSip());
  }

  @Test
  void stoppingUnkeysClearsAndDeregisters() {
    bench.inCall();
    bench.channel.transmit(Talker.of(9999), bench.answers);
    bench.send(GRANT, 2);
    var stopped = bench.adapter.stop().toCompletableFuture();
    assertTrue(bench.takeFloor().startsWith("REQUEST 2, END 2, END 2, END 2, END 2"));
    assertFalse(stopped.isDone());
    bench.host.advanceMillis(0);
    assertTrue(stopped.isDone());
    assertEquals("hang up, deregister 1, close", bench.takeSip());
    assertEquals(Set.of(), bench.host.openSockets());
    assertEquals(0, bench.host.pendingTasks());
  }

  @Test
  void stopsWithinASecondIfTheHomeIsSilent() {
    bench.registrar.clear();
    var stopped = bench.adapter.stop().toCompletableFuture();
    bench.host.advanceMillis(999);
    assertTrue(stopped.isDone());
  }

  private List<Integer> secondsWithSip(int seconds) {
    List<Integer> times = new ArrayList<>();
    for (int second = 1; second <= seconds; second++) {
      bench.host.advanceMillis(1000);
      if (!bench.takeSip().isEmpty()) {
        times.add(second);
      }
    }
    return times;
  }
}
