package iwf.media.link;

import java.time.Duration;

/** Waits that double from a second to ten. The ceiling is low: a radio link must return soon. */
public final class Backoff {
  private static final Duration FIRST = Duration.ofSeconds(1);
  private static final Duration CEILING = Duration.ofSeconds(10);

  private Duration next = FIRST;

  public Duration next() {
    Duration wait = next;
    Duration doubled = wait.multipliedBy(2);
    next = doubled.compareTo(CEILING) < 0 ? doubled : CEILING;
    return wait;
  }

  public void reset() {
    next = FIRST;
  }
}
