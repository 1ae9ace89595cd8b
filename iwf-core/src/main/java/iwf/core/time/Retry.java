package iwf.core.time;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Tries again after 1 s, 2 s, 4 s and so on up to 30 s, spread so that groups do not march. */
public final class Retry {
  private static final Duration FIRST = Duration.ofSeconds(1);
  private static final Duration LONGEST = Duration.ofSeconds(30);

  private final Agenda.Timer timer;
  private final RandomGenerator random;
  private Duration next = FIRST;

  public Retry(Agenda agenda, RandomGenerator random, Runnable attempt) {
    this.random = random;
    this.timer = agenda.timer(attempt);
  }

  public void later() {
    later(next);
    Duration doubled = next.multipliedBy(2);
    next = doubled.compareTo(LONGEST) < 0 ? doubled : LONGEST;
  }

  /** Within the last quarter of the given time. */
  public void later(Duration atMost) {
    timer.start(atMost.minusMillis(random.nextLong(atMost.toMillis() / 4)));
  }

  public boolean isWaiting() {
    return timer.isRunning();
  }

  /** Cancels the next attempt, and forgets the failures. */
  public void reset() {
    timer.stop();
    next = FIRST;
  }
}
