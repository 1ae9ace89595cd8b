package iwf.core.time;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Tries again after 1 s, 2 s, 4 s and so on up to 30 s, spread so that groups do not march. */
public final class Retry {
  private static final Duration LONGEST = Duration.ofSeconds(30);

  private final Agenda.Timer timer;
  private final Waits waits;

  public Retry(Agenda agenda, RandomGenerator random, Runnable attempt) {
    this.waits = new Waits(LONGEST, random);
    this.timer = agenda.timer(attempt);
  }

  public void later() {
    timer.start(waits.next());
  }

  /** Within the last quarter of the given time. */
  public void later(Duration atMost) {
    timer.start(waits.spread(atMost));
  }

  public boolean isWaiting() {
    return timer.isRunning();
  }

  /** Cancels the next attempt, and forgets the failures. */
  public void reset() {
    timer.stop();
    waits.reset();
  }
}
