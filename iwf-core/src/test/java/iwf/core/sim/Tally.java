package iwf.core.sim;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** How often each thing happened. */
final class Tally {
  private final Map<String, long[]> counts = new HashMap<>();

  void add(String what, long amount) {
    counts.computeIfAbsent(what, none -> new long[1])[0] += amount;
  }

  void addAll(Tally other) {
    other.counts.forEach((what, count) -> add(what, count[0]));
  }

  long of(String what) {
    return counts.getOrDefault(what, new long[1])[0];
  }

  @Override
  public String toString() {
    return counts.keySet().stream()
        .sorted()
        .map(what -> String.format(Locale.ROOT, "%,14d  %s%n", of(what), what))
        .collect(Collectors.joining());
  }
}
