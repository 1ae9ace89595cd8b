package iwf.core.time;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** 1 s, 2 s, 4 s and so on, spread so that those who failed together do not retry together. */
public final class Waits {
  private static final Duration FIRST = Duration.ofSeconds(1);

  private final Duration longest;
  private final RandomGenerator random;
  private Duration next = FIRST;

  public Waits(Duration longest, RandomGenerator random) {
    this.longest = longest;
    this.random = random;
  }

  public Duration next() {
    Duration wait = spread(next);
    Duration doubled = next.multipliedBy(2);
    next = doubled.compareTo(longest) < 0 ? doubled : longest;
    return wait;
  }

  /** Within the last quarter of the given time. */
  Duration spread(Duration atMost) {
    return atMost.minusMillis(random.nextLong(atMost.toMillis() / 4));
  }

  public void reset() {
    next = FIRST;
  }
}
