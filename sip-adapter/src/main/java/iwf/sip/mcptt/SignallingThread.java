package iwf.sip.mcptt;

import iwf.sip.stack.Loop;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Signalling's own thread, which keeps XML and SIP away from the loops that carry voice. The stack
 * bounds what peers can queue here; the core queues a few commands for each leg and affiliation.
 */
final class SignallingThread implements Loop {
  private static final Logger LOG = LoggerFactory.getLogger(SignallingThread.class);

  private final ScheduledThreadPoolExecutor executor =
      new ScheduledThreadPoolExecutor(
          1, task -> daemon("mcptt-signalling", task), new ThreadPoolExecutor.DiscardPolicy());

  SignallingThread() {
    executor.setRemoveOnCancelPolicy(true);
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void execute(Runnable task) {
    executor.execute(() -> guarded(task));
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    Future<?> due = executor.schedule(() -> guarded(task), delay.toMillis(), TimeUnit.MILLISECONDS);
    return () -> due.cancel(false);
  }

  /** A fault in one call leaves the others alone. */
  private static void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      LOG.error("A signalling task failed", e);
    }
  }

  void shutdown() {
    executor.shutdown();
  }
}
