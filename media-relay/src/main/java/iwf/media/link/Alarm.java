package iwf.media.link;

import iwf.lmr.api.AdapterHost;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A timer with at most one task ahead of it. */
public final class Alarm {
  private final AdapterHost host;
  private AdapterHost.@Nullable Scheduled scheduled;

  public Alarm(AdapterHost host) {
    this.host = host;
  }

  /** Replaces the task that was set. */
  public void set(Duration delay, Runnable task) {
    cancel();
    scheduled =
        host.schedule(
            delay,
            () -> {
              scheduled = null;
              task.run();
            });
  }

  public boolean isSet() {
    return scheduled != null;
  }

  public void cancel() {
    if (scheduled != null) {
      scheduled.cancel();
      scheduled = null;
    }
  }
}
