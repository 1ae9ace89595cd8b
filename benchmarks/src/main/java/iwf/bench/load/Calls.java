package iwf.bench.load;

import iwf.bench.Figure;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Calls of one kind, which start by the clock, each on a group that has none. */
final class Calls {
  /** From when each call was due until it had ended. */
  final Delays lengths = new Delays();

  private final Reactor reactor;
  private final Queue<Supplier<CompletableFuture<Void>>> idle;
  private final Map<String, Integer> failures = new TreeMap<>();

  /** Each of {@code groups} makes one whole call on its group. */
  Calls(Reactor reactor, List<Supplier<CompletableFuture<Void>>> groups) {
    this.reactor = reactor;
    this.idle = new ArrayDeque<>(groups);
  }

  /** Calls that are released as soon as they are set up. On the reactor's thread. */
  static Calls silent(Reactor reactor, Phones phones, List<Group> groups) {
    List<Supplier<CompletableFuture<Void>>> calls = new ArrayList<>();
    for (Group group : groups) {
      Phones.Phone phone = phones.new Phone(group, 0, Codec.AMR_WB);
      calls.add(phone::callAndHangUp);
    }
    return new Calls(reactor, calls);
  }

  /** Not on the reactor's thread. Gives how many succeeded. */
  int hold(int rate, int seconds) throws Exception {
    int before = lengths.count();
    reactor.finish(() -> place(rate * seconds, Duration.ofSeconds(seconds)));
    return lengths.count() - before;
  }

  /** Completes when all have ended or failed. */
  CompletableFuture<Void> place(int count, Duration over) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    AtomicInteger left = new AtomicInteger(count);
    Runnable ended =
        () -> {
          if (left.decrementAndGet() == 0) {
            done.complete(null);
          }
        };
    reactor.repeat(
        count, System.nanoTime(), over.toNanos() / count, (index, due) -> placeOne(due, ended));
    return done;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure is counted.
  private void placeOne(long due, Runnable ended) {
    Supplier<CompletableFuture<Void>> group = idle.poll();
    if (group == null) {
      failures.merge("every group still had a call", 1, Integer::sum);
      ended.run();
      return;
    }
    group
        .get()
        .whenComplete(
            (nothing, failure) -> {
              if (failure == null) {
                lengths.add(System.nanoTime() - due);
              } else {
                failures.merge(
                    String.valueOf(
                        Objects.requireNonNullElse(failure.getCause(), failure).getMessage()),
                    1,
                    Integer::sum);
              }
              idle.add(group);
              ended.run();
            });
  }

  /** Throws if no call succeeded, since nothing was then measured. */
  Figure failures(String measure) {
    if (lengths.count() == 0) {
      throw new IllegalStateException(measure + ": " + failures);
    }
    int failed = failures.values().stream().mapToInt(Integer::intValue).sum();
    return Figure.of(measure, failed, "")
        .atMost(0)
        .noting("of " + (failed + lengths.count()) + (failed == 0 ? "" : "; " + failures));
  }
}
