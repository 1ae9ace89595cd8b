package iwf.media.relay;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Repeats a step on one thread for as long as it finds work, with at most one task queued there.
 */
final class Worker implements Runnable {
  private static final ThreadFactory PLUGIN_THREADS = new DefaultThreadFactory("vocoder", true);

  private final Executor thread;
  private final BooleanSupplier step;
  private final AtomicBoolean queued = new AtomicBoolean();

  /** {@code step} does a little, and returns false if there was nothing to do. */
  Worker(Executor thread, BooleanSupplier step) {
    this.thread = thread;
    this.step = step;
  }

  /** For a codec that may block. The thread goes when it has been idle for a second. */
  static Executor ownThread() {
    return new ThreadPoolExecutor(
        0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), PLUGIN_THREADS);
  }

  void wake() {
    if (queued.compareAndSet(false, true)) {
      thread.execute(this);
    }
  }

  @Override
  public void run() {
    queued.set(false);
    if (step.getAsBoolean()) {
      wake();
    }
  }
}
