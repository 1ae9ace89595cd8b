package iwf.lmr.api;

import java.time.Duration;
import java.util.concurrent.Executor;

/** The thread of one radio system, with its clock and timers. */
public interface AdapterThread extends Executor {
  /** Runs a task on the adapter's thread. Any thread may call this. */
  @Override
  void execute(Runnable task);

  /** Runs a task on the adapter's thread, once, after a delay. */
  AdapterHost.Scheduled schedule(Duration delay, Runnable task);

  /** A monotonic time in nanoseconds, on the clock of {@link #schedule}. */
  long nanoTime();
}
