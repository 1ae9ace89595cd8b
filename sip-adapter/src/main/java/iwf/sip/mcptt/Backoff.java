package iwf.sip.mcptt;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Waits of 1 s, 2 s, 4 s and so on up to a minute, spread so that identities do not march. */
final class Backoff {
  private static final long FIRST_MILLIS = 1_000;
  private static final long LONGEST_MILLIS = 60_000;

  private long millis = FIRST_MILLIS;

  Duration next() {
    long wait = millis - ThreadLocalRandom.current().nextLong(millis / 4);
    millis = Math.min(2 * millis, LONGEST_MILLIS);
    return Duration.ofMillis(wait);
  }

  void reset() {
    millis = FIRST_MILLIS;
  }
}
