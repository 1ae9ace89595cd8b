package iwf.sip.stack;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;

/** Where a stack's logic runs: one task at a time, in order. Any thread may call execute. */
public interface Loop extends Executor {
  /** A task that is yet to run. */
  interface Timer {
    Timer NONE = () -> {};

    /** Called on the loop. The task does not run afterwards. */
    void cancel();
  }

  /** Runs a task on the loop, once, after a delay. Called on the loop. */
  Timer schedule(Duration delay, Runnable task);

  /** One made of another's thread and timers, such as a radio adapter's. */
  static Loop of(Executor thread, BiFunction<Duration, Runnable, Timer> timers) {
    return new Loop() {
      @Override
      public void execute(Runnable task) {
        thread.execute(task);
      }

      @Override
      public Timer schedule(Duration delay, Runnable task) {
        return timers.apply(delay, task);
      }
    };
  }
}
