package iwf.core.sim;

import iwf.core.time.Agenda;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The one clock and the one source of chance. Times are in milliseconds. */
final class World {
  static final int SECOND = 1_000;
  static final int MINUTE = 60 * SECOND;

  private static final long NANOS = 1_000_000;

  final long seed;
  final SplittableRandom random;
  final Agenda clock = new Agenda(0);
  final Tally tally = new Tally();
  private final Consumer<String> trace;

  /** The trace may be null. */
  World(long seed, Consumer<String> trace) {
    this.seed = seed;
    this.random = new SplittableRandom(seed);
    this.trace = trace;
  }

  long now() {
    return clock.now() / NANOS;
  }

  String time() {
    return String.format(Locale.ROOT, "%.3f s", now() / 1000.0);
  }

  Agenda.Timer after(long millis, Runnable task) {
    Agenda.Timer timer = clock.timer(task);
    timer.startAt(clock.now() + millis * NANOS);
    return timer;
  }

  void pass(long millis) {
    clock.advanceTo(clock.now() + millis * NANOS);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Each with an even chance, and at least one. */
  <T> List<T> some(List<T> choices) {
    List<T> chosen = choices.stream().filter(each -> chance(0.5)).toList();
    return chosen.isEmpty() ? List.of(any(choices)) : chosen;
  }

  void count(String what) {
    tally.add(what, 1);
  }

  void note(Object who, String what) {
    note(who, what, "");
  }

  void note(Object who, String what, Object detail) {
    if (trace != null) {
      Object told = detail instanceof Object[] several ? Arrays.asList(several) : detail;
      trace.accept(time() + "  " + who + ": " + what + " " + told);
    }
  }

  void check(boolean holds, Invariant invariant, Object who, String otherwise) {
    if (!holds) {
      throw new Violation(invariant, who + " " + otherwise, this, null);
    }
  }
}
