package iwf.sip.script;

import iwf.sip.stack.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** A real thread with a clock that moves only when a test moves it. */
public final class ManualLoop implements Loop, AutoCloseable {
  private record Due(long at, long order, Runnable task) {}

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final PriorityQueue<Due> timers =
      new PriorityQueue<>(Comparator.comparingLong(Due::at).thenComparingLong(Due::order));
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private long now;
  private long order;

  @Override
  public void execute(Runnable task) {
    thread.execute(
        () -> {
          try {
            task.run();
          } catch (RuntimeException | AssertionError e) {
            failures.add(e);
          }
        });
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    Due due = new Due(now + delay.toMillis(), order++, task);
    timers.add(due);
    return () -> timers.remove(due);
  }

  public <T> T get(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, thread).join();
  }

  public void run(Runnable task) {
    CompletableFuture.runAsync(task, thread).join();
  }

  public void advance(long millis) {
    run(
        () -> {
          long until = now + millis;
          while (!timers.isEmpty() && timers.peek().at() <= until) {
            Due due = timers.remove();
            now = due.at();
            due.task().run();
          }
          now = until;
        });
  }

  @Override
  public void close() {
    thread.shutdown();
    if (!failures.isEmpty()) {
      throw new AssertionError("a task threw", failures.get(0));
    }
  }
}
