package iwf.server.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Cluster;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two ends of a lease, on a fake clock: it must run out before it can be claimed. */
class LeaseTimingTest {
  private static final List<Set<String>> CELLS = List.of(Set.of("dmr", "p25"));
  private static final Map<String, String> WITHOUT_A = Map.of("b1", "b", "c1", "c", "w1", "w");
  private static final Duration LONG = Duration.ofHours(1);

  private long now;

  private static Cluster cluster(String self, String... names) {
    List<Cluster.Peer> nodes =
        Stream.of(names)
            .map(
                name ->
                    new Cluster.Peer(name, new InetSocketAddress(0), name.equals("w"), Set.of()))
            .toList();
    return new Cluster(self, nodes, Duration.ofSeconds(1), LONG, List.of());
  }

  private static boolean isDue(
      String self,
      Map<String, String> table,
      Map<String, String> members,
      long goneMillis,
      Duration inMajority,
      String... unwilling) {
    var view =
        new Claims.View(
            table, members, Set.of(unwilling), holder -> Duration.ofMillis(goneMillis), inMajority);
    return !new Claims(cluster(self, "a", "b", "c", "w"), self + "1").due(CELLS, view).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "b, 1249, false",
    "b, 1250, true",
    "c, 1749, false",
    "c, 1750, true",
    "w, 99999, false"
  })
  void aDeadHoldersCellGoesToEachChoiceInTurnOnceItsLeaseHasRunOut(
      String self, long gone, boolean due) {
    assertEquals(due, isDue(self, Map.of("dmr", "a1", "p25", "a1"), WITHOUT_A, gone, LONG));
  }

  @Test
  void aCellIsNotTakenWhileAMemberHoldsAnyOfIt() {
    assertFalse(isDue("b", Map.of("dmr", "a1", "p25", "c1"), WITHOUT_A, 99_999, LONG));
  }

  @Test
  void aMajorityThatHasJustFormedWaitsAsIfAllHadJustGone() {
    assertFalse(isDue("b", Map.of("p25", "a1"), WITHOUT_A, 99_999, Duration.ofSeconds(1)));
    assertFalse(isDue("a", Map.of(), WITHOUT_A, 0, Duration.ofSeconds(1)));
    assertTrue(isDue("a", Map.of(), WITHOUT_A, 0, Duration.ofSeconds(2)));
    assertFalse(isDue("b", Map.of(), WITHOUT_A, 0, Duration.ofSeconds(11)));
  }

  @Test
  void whatIsReleasedIsTakenAtOnceButNotByANodeThatDrains() {
    Map<String, String> released = Map.of("p25", Claims.RELEASED + "a1");
    assertTrue(isDue("b", released, WITHOUT_A, 0, LONG));
    assertFalse(isDue("b", released, WITHOUT_A, 9_999, LONG, "b"));
    assertTrue(isDue("c", released, WITHOUT_A, 0, LONG, "b"));
  }

  private void pass(long millis) {
    now += Duration.ofMillis(millis).toNanos();
  }

  @Test
  void ofFiveNodesTwoOthersMustBeHeardWithinTheTimeout() {
    Majority majority = new Majority(cluster("a", "a", "b", "c", "d", "e"), () -> now);
    majority.heardFrom("b");
    assertFalse(majority.isPresent());
    pass(600);
    majority.heardFrom("c");
    pass(399);
    majority.heardFrom("c");
    assertTrue(majority.isPresent());
    pass(1);
    assertFalse(majority.isPresent());
    majority.heardFrom("d");
    assertTrue(majority.isPresent(), "it held nothing, so it may carry on");
    assertFalse(majority.hold(Duration.ofMillis(5)), "a claim from before the break is void");
  }

  @Test
  void aHolderThatWakesFromAFreezeNeverKeysAgain() {
    Majority majority = new Majority(cluster("a", "a", "b", "c"), () -> now);
    majority.heardFrom("b");
    assertTrue(majority.hold(Duration.ZERO));
    pass(1_000);
    majority.heardFrom("b");
    majority.heardFrom("c");
    assertFalse(majority.isPresent());
    assertTrue(majority.hasLapsed());
  }
}
