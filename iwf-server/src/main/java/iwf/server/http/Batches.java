package iwf.server.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Saves changes with one write at a time. The database's queue is bounded, and the console must not
 * take the room that alerts need there. For one thread.
 */
final class Batches<K, V> {
  private final Function<Map<K, V>, CompletionStage<Boolean>> write;
  private final Executor thread;
  private final int maxWaiting;
  private Map<K, V> waiting = new LinkedHashMap<>();
  private CompletableFuture<Boolean> saved = new CompletableFuture<>();
  private CompletableFuture<Boolean> inFlight = CompletableFuture.completedFuture(true);

  Batches(Function<Map<K, V>, CompletionStage<Boolean>> write, Executor thread, int maxWaiting) {
    this.write = write;
    this.thread = thread;
    this.maxWaiting = maxWaiting;
  }

  void put(K key, V value) {
    waiting.put(key, value);
    if (waiting.size() > maxWaiting) {
      waiting.remove(waiting.keySet().iterator().next());
    }
  }

  /** True once all that has been put is on disk. What fails is tried again at the next flush. */
  CompletionStage<Boolean> flush() {
    CompletionStage<Boolean> result = waiting.isEmpty() ? inFlight : saved;
    if (!waiting.isEmpty() && inFlight.isDone()) {
      Map<K, V> batch = waiting;
      waiting = new LinkedHashMap<>();
      inFlight = saved;
      saved = new CompletableFuture<>();
      var unused = write.apply(batch).thenAcceptAsync(stored -> written(batch, stored), thread);
    }
    return result;
  }

  private void written(Map<K, V> batch, boolean stored) {
    CompletableFuture<Boolean> done = inFlight;
    if (stored) {
      inFlight = CompletableFuture.completedFuture(true);
      var unused = flush();
    } else {
      Map<K, V> newer = waiting;
      waiting = new LinkedHashMap<>(batch);
      newer.forEach(this::put);
      saved.complete(false);
      saved = new CompletableFuture<>();
    }
    done.complete(stored);
  }
}
