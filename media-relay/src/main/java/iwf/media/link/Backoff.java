package iwf.media.link;

import java.time.Duration;

/** Waits that double, up to a ceiling. */
public final class Backoff {
  private final Duration first;
  private final Duration ceiling;
  private Duration next;

  /** From a second to ten. The ceiling is low: a radio link must return soon. */
  public Backoff() {
    this(Duration.ofSeconds(1), Duration.ofSeconds(10));
  }

  public Backoff(Duration first, Duration ceiling) {
    this.first = first;
    this.ceiling = ceiling;
    this.next = first;
  }

  public Duration next() {
    Duration wait = next;
    Duration doubled = wait.multipliedBy(2);
    next = doubled.compareTo(ceiling) < 0 ? doubled : ceiling;
    return wait;
  }

  public void reset() {
    next = first;
  }
}
