package iwf.media.rtp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReordererTest {
  private static final long MS = 1_000_000;

  private final List<String> played = new ArrayList<>();
  private final List<String> dropped = new ArrayList<>();
  private final Reorderer<Integer> reorderer =
      new Reorderer<>(
          Duration.ofMillis(60),
          new Reorderer.Sink<>() {
            @Override
            public void next(Integer packet, int missingBefore) {
              played.add("_ ".repeat(missingBefore) + packet);
            }

            @Override
            public void dropped(String reason) {
              dropped.add(reason);
            }
          });
  private long now = Long.MAX_VALUE - 50 * MS; // the clock wraps too

  @Test
  void passesPacketsAtOnceAcrossTheWrap() {
    offer(1, 65534, 65535, 0, 1);
    assertPlayed("65534 65535 0 1");
    assertFalse(reorderer.isWaiting());
  }

  @Test
  void putsSwappedPacketsBack() {
    offer(1, 65534, 0, 0, 65535, 1);
    assertPlayed("65534 65535 0 1", "duplicate");
  }

  @Test
  void givesUpAGapAfterItsPatience() {
    offer(1, 1, 5);
    long deadline = now + 60 * MS;
    offer(1, 4);
    assertEquals(deadline, reorderer.deadline());
    reorderer.expire(deadline - 1);
    assertPlayed("1");
    reorderer.expire(deadline);
    assertPlayed("1 _ _ 4 5");
    assertFalse(reorderer.isWaiting());
  }

  @Test
  void dropsCopies() {
    offer(1, 1, 1, 2, 1, 2, 3);
    assertPlayed("1 2 3", "duplicate", "duplicate", "duplicate");
  }

  @Test
  void aRunOfLatePacketsIsNoRestart() {
    offer(1, 1, 8);
    reorderer.flush();
    now += 1000 * MS;
    offer(1, 2, 3, 4, 5, 6, 9);
    assertPlayed("1 _ _ _ _ _ _ 8 9", "late", "late", "late", "late", "late");
  }

  @Test
  void aCopyOfTheLastPacketIsNoRestart() {
    offer(1, 1, 2);
    now += 1000 * MS;
    offer(1, 2);
    assertTrue(reorderer.isWaiting());
    reorderer.expire(reorderer.deadline());
    assertPlayed("1 2", "duplicate");
    assertFalse(reorderer.isWaiting());
  }

  @Test
  void followsLargeJumpsAtOnce() {
    offer(1, 500, 502, 9000, 9001, 3, 4);
    assertPlayed("500 _ 502 9000 9001 3 4");
  }

  @Test
  void followsASmallRestartAtOnceAfterAPause() {
    offer(1, 0, 1, 2);
    now += 200 * MS;
    offer(1, 0);
    assertPlayed("0 1 2 0");
  }

  @Test
  void losesNothingOfASmallRestartWithoutAPause() {
    offer(1, 20, 21, 1, 0, 2, 3, 4, 5);
    assertPlayed("20 21 0 1 2 3 4 5");
  }

  @Test
  void stragglersDoNotBringAnOldSourceBack() {
    offer(1, 10, 11);
    offer(2, 70);
    offer(1, 12, 13);
    offer(2, 71);
    assertPlayed("10 11 70 71", "old-source", "old-source");
  }

  @Test
  void anOldSourceMayReturn() {
    offer(1, 10);
    offer(2, 70);
    offer(1, 11, 12, 13, 14, 15, 16);
    assertPlayed("10 70 11 12 13 14 15 16");
  }

  @Test
  void holdsABoundedNumberWhenTimeStandsStill() {
    reorderer.offer(1, 0, 0, now);
    for (int sequence = 2; sequence <= 101; sequence++) {
      reorderer.offer(1, sequence, sequence, now);
    }
    assertEquals(101, played.size());
  }

  private void offer(int ssrc, int... sequences) {
    for (int sequence : sequences) {
      now += 20 * MS;
      reorderer.offer(ssrc, sequence, sequence, now);
    }
  }

  private void assertPlayed(String packets, String... reasons) {
    assertEquals(packets, String.join(" ", played));
    assertEquals(List.of(reasons), dropped);
  }
}
