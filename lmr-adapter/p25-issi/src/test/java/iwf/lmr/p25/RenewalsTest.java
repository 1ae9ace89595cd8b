package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Channel;
import iwf.lmr.api.Talker;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RenewalsTest {
  private static final int TALKGROUPS = 5000;

  private final Bench bench = new Bench(false);

  @Test
  void aSilentHomeIsSentOnlyAFewRequestsAtOnce() {
    bench.registrar.clear();
    join();
    bench.host.advanceMillis(3999);
    assertEquals(Renewals.WINDOW, registers());
    bench.host.advanceMillis(60_000);
    assertEquals(15 * Renewals.WINDOW, registers());

    answerAll();
    bench.host.advanceMillis(4000);
    assertEquals(TALKGROUPS, bench.talkgroups.size());
  }

  @Test
  void renewsAHundredInEachIntervalAndAllInTheEnd() {
    registerAll();
    bench.host.advanceMillis(100_000);
    assertEquals(10 * Renewals.PER_INTERVAL, registers());

    bench.answersQueries = false;
    bench.talkgroups.clear();
    bench.host.advanceMillis(500_000);
    assertEquals(TALKGROUPS, bench.talkgroups.size());
  }

  @Test
  void findsOutWithinAnIntervalThatTheHomeHasRestarted() {
    registerAll();
    for (int restart = 0; restart < 3; restart++) {
      bench.host.advanceMillis(33_000);
      bench.talkgroups.clear();
      bench.host.advanceMillis(10_100);
      assertEquals(TALKGROUPS, bench.talkgroups.size());
    }
  }

  @Test
  void findsOutSoonThatTheHomeHasGone() {
    registerAll();
    bench.registrar.clear();
    bench.host.advanceMillis(18_000);
    assertFalse(bench.host.isLinkUp());
  }

  @Test
  void aTalkgroupWhoseCallIsRefusedDoesNotWaitForItsTurn() {
    Channel last = registerAll();
    last.transmit(Talker.of(9999), bench.answers);
    bench.homeRefuses(403);
    assertTrue(bench.takeSip().startsWith("invite 5000, register 5000, register 1,"));
  }

  private Channel registerAll() {
    answerAll();
    Channel last = join();
    bench.host.advanceMillis(20_000);
    assertEquals(TALKGROUPS, bench.talkgroups.size());
    bench.takeSip();
    return last;
  }

  private void answerAll() {
    IntStream.rangeClosed(1, TALKGROUPS).forEach(number -> bench.registrar.put(number, 200));
  }

  private Channel join() {
    Channel last = null;
    for (int number = 1; number <= TALKGROUPS; number++) {
      last = bench.adapter.join(number, bench.heard);
    }
    return last;
  }

  private long registers() {
    return Stream.of(bench.takeSip().split(", "))
        .filter(sent -> sent.startsWith("register"))
        .count();
  }
}
