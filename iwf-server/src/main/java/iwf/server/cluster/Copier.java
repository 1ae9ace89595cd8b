package iwf.server.cluster;

import io.vertx.core.eventbus.Message;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import iwf.lmr.io.SocketHost;
import iwf.server.store.Replica;
import iwf.server.store.Replica.Change;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends every change in this node's database to each other node's. A write is safe once a majority
 * has it on disk, and a node that takes over first hears from a majority, so it misses none.
 */
final class Copier {
  private static final Logger log = LoggerFactory.getLogger(Copier.class);

  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration AGAIN = Duration.ofMillis(200);

  private static final class Follower {
    long has;
    boolean busy;
  }

  private record Waiter(BooleanSupplier satisfied, CompletableFuture<Boolean> result) {}

  private final Bus bus;
  private final Replica replica;
  private final int othersNeeded;
  private final Consumer<Set<String>> merged;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1, task -> SocketHost.daemon(task, "copier"), new ThreadPoolExecutor.DiscardPolicy());

  // Only that thread uses these.
  private final Map<String, Follower> followers = new HashMap<>();
  private final List<Waiter> waiters = new ArrayList<>();

  /** {@code merged} is told of the tables that other nodes have changed. */
  Copier(Bus bus, Replica replica, int majority, Consumer<Set<String>> merged) {
    this.bus = bus;
    this.replica = replica;
    this.othersNeeded = majority - 1;
    this.merged = merged;
    bus.on("changes", this::received);
    bus.on("flush", this::flush);
    replica.confirmWith(
        sequence ->
            await(
                () ->
                    followers.values().stream().filter(one -> one.has >= sequence).count()
                        >= othersNeeded));
    var unused =
        thread.scheduleWithFixedDelay(this::pump, 0, AGAIN.toMillis(), TimeUnit.MILLISECONDS);
    unused = thread.scheduleWithFixedDelay(replica::forgetOldDeletions, 0, 1, TimeUnit.HOURS);
  }

  /** True once a majority has sent all that it had. */
  CompletableFuture<Boolean> catchUp() {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    AtomicInteger answers = new AtomicInteger();
    for (String node : bus.others()) {
      var unused =
          bus.ask(node, "flush", JsonObject.of("to", bus.id))
              .thenRun(
                  () -> {
                    if (answers.incrementAndGet() == othersNeeded) {
                      done.complete(true);
                    }
                  });
    }
    return done.completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  void stop() {
    thread.shutdownNow();
  }

  private CompletableFuture<Boolean> await(BooleanSupplier satisfied) {
    CompletableFuture<Boolean> result = new CompletableFuture<>();
    thread.execute(
        () -> {
          waiters.add(new Waiter(satisfied, result));
          pump();
        });
    return result.completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void pump() {
    List<String> others = bus.others();
    followers.keySet().retainAll(others);
    try {
      for (String node : others) {
        Follower follower = followers.computeIfAbsent(node, none -> new Follower());
        if (!follower.busy) {
          send(node, follower, replica.after(follower.has));
        }
      }
    } catch (IOException e) {
      log.warn("Changes cannot be read for the other nodes: {}", e.getMessage());
    }
    for (Waiter waiter : List.copyOf(waiters)) {
      if (waiter.satisfied().getAsBoolean()) {
        waiter.result().complete(true);
      }
    }
    waiters.removeIf(waiter -> waiter.result().isDone());
  }

  private void send(String node, Follower follower, Replica.Page page) {
    if (page.changes().isEmpty()) {
      return;
    }
    JsonArray rows = new JsonArray();
    page.changes()
        .forEach(
            one ->
                rows.add(
                    new JsonArray()
                        .add(one.table())
                        .add(one.key())
                        .add(one.content())
                        .add(one.version())));
    follower.busy = true;
    var unused =
        bus.ask(node, "changes", JsonObject.of("rows", rows))
            .whenCompleteAsync(
                (answer, failure) -> {
                  follower.busy = false;
                  if (failure == null) {
                    follower.has = page.last();
                    pump();
                  }
                },
                thread);
  }

  private void received(Message<JsonObject> message) {
    JsonArray rows = message.body().getJsonArray("rows");
    List<Change> changes =
        IntStream.range(0, rows.size())
            .mapToObj(rows::getJsonArray)
            .map(
                row ->
                    new Change(
                        row.getString(0), row.getString(1), row.getString(2), row.getLong(3)))
            .toList();
    var unused =
        replica
            .merge(changes)
            .thenAccept(
                tables -> {
                  answer(message, tables.isPresent());
                  tables.ifPresent(merged);
                });
  }

  private void flush(Message<JsonObject> message) {
    String node = message.body().getString("to");
    thread.execute(
        () -> {
          try {
            long latest = replica.latest();
            var unused =
                await(() -> followers.containsKey(node) && followers.get(node).has >= latest)
                    .thenAccept(sent -> answer(message, sent));
          } catch (IOException e) {
            answer(message, false);
          }
        });
  }

  private static void answer(Message<JsonObject> message, boolean done) {
    if (done) {
      message.reply(null);
    } else {
      message.fail(1, "it could not be done");
    }
  }
}
