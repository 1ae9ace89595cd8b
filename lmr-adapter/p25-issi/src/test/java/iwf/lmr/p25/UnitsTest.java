package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.PrivateCalls;
import iwf.lmr.testkit.Recorder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  private Bench bench;
  private PrivateCalls calls;

  @Test
  void registersAHundredASecondAndThenRenewsOneAtATime() {
    serve(true, 2000);
    bench.host.advanceMillis(995);
    assertEquals(100, bench.units.size());
    bench.host.advanceMillis(24_000);
    assertEquals(2000, bench.units.size());
    bench.takeSip();
    bench.host.advanceMillis(60_000);
    assertEquals(6, takeRegistrations());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void registersAllAgainAfterEachRestartThatNoRequestFellInto(boolean withTalkgroup) {
    serve(withTalkgroup, 500);
    for (int restart = 0; restart < 3; restart++) {
      bench.host.advanceMillis(25_000);
      assertEquals(500, bench.units.size());
      bench.units.clear();
    }
    assertEquals("", bench.host.linkDownCause());
  }

  @Test
  void aHomeThatIgnoresQueriesStaysUpAndLearnsOfEveryUnitInTheEnd() {
    serve(false, 500);
    bench.answersQueries = false;
    bench.registrarDelay = Duration.ofMillis(5);
    bench.host.advanceMillis(30_000);
    bench.units.clear();
    bench.host.advanceMillis(900_000);
    assertEquals(500, bench.units.size());
    assertEquals("", bench.host.linkDownCause());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void aSystemWithNoTalkgroupsReportsItsLink(int units) {
    serve(false, units);
    bench.host.advanceMillis(5000);
    assertTrue(bench.host.isLinkUp());
    bench.unitRegistrar = null;
    bench.units.clear();
    bench.host.advanceMillis(10_000);
    assertFalse(bench.host.isLinkUp());
    bench.takeSip();
    bench.host.advanceMillis(60_000);
    assertTrue(takeRegistrations() < 10);
    bench.unitRegistrar = 200;
    bench.host.advanceMillis(18_000);
    assertTrue(bench.host.isLinkUp());
    assertEquals(units, bench.units.size());
  }

  @Test
  void aRefusedUnitBacksOffAndHarmsNothingElse() {
    serve(true, 0);
    bench.unitRegistrar = 403;
    calls.standFor(7);
    List<Integer> tries = new ArrayList<>();
    for (int second = 0; second < 100; second++) {
      bench.host.advanceMillis(second == 0 ? 500 : 1000);
      if (takeRegistrations() > 0) {
        tries.add(second);
      }
    }
    assertEquals(List.of(0, 2, 6, 14, 30, 62), tries);
    assertEquals("", bench.host.linkDownCause());
    assertEquals(Set.of("unit-registration-refused"), Set.copyOf(bench.host.drops()));
    bench.unitRegistrar = 200;
    bench.host.advanceMillis(30_000);
    assertEquals(Set.of(7), bench.units);
  }

  @Test
  void registersAgainWhenTheHomeAsksAfterAUnit() {
    serve(true, 1);
    bench.host.advanceMillis(1000);
    bench.takeSip();
    assertTrue(bench.homeQueries(1));
    assertFalse(bench.homeQueries(2));
    bench.host.advanceMillis(100);
    assertEquals("register unit 1", bench.takeSip());
  }

  @Test
  void deregistersThousandsAtStop() {
    serve(false, 2000);
    bench.host.advanceMillis(30_000);
    var stopped = bench.adapter.stop().toCompletableFuture();
    assertEquals(2000 - 64, bench.units.size());
    bench.host.advanceMillis(0);
    assertTrue(stopped.isDone());
    assertEquals(Set.of(), bench.units);
    assertEquals(0, bench.host.pendingTasks());
  }

  private void serve(boolean withTalkgroup, int units) {
    bench = new Bench(withTalkgroup);
    calls = bench.adapter.privateCalls((caller, callee, terms, call) -> new Recorder());
    IntStream.rangeClosed(1, units).forEach(calls::standFor);
  }

  private int takeRegistrations() {
    return bench.takeSip().split("register unit", -1).length - 1;
  }
}
