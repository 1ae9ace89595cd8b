package iwf.core.sim;

import java.security.SecureRandom;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** What {@code scripts/simulate} runs. */
final class Simulate {
  private static final String USAGE = "usage: scripts/simulate HOURS [FIRST_SEED] | replay SEED";

  /** What came of some seeds. The violations are by seed. */
  record Result(Tally tally, SortedMap<Long, Violation> violations) {}

  private Simulate() {}

  public static void main(String[] arguments) {
    String line = String.join(" ", arguments);
    if (line.matches("replay \\d{1,18}")) {
      System.out.print(new Simulation(Long.parseLong(arguments[1]), System.out::println).run());
    } else if (line.matches("[1-9]\\d{0,8}( \\d{1,18})?")) {
      long first =
          arguments.length > 1
              ? Long.parseLong(arguments[1])
              : new SecureRandom().nextLong(1_000_000_000_000L);
      System.exit(report(first, Integer.parseInt(arguments[0])) ? 0 : 1);
    } else {
      System.err.println(USAGE);
      System.exit(2);
    }
  }

  /** An hour for each seed. */
  static Result run(long first, int hours) {
    Result result = new Result(new Tally(), new TreeMap<>());
    for (long seed = first; seed < first + hours; seed++) {
      try {
        result.tally().addAll(new Simulation(seed, null).run());
      } catch (Violation violation) {
        result.violations().put(seed, violation);
      }
    }
    return result;
  }

  private static boolean report(long first, int hours) {
    long start = System.nanoTime();
    Result result = run(first, hours);
    System.out.print(result.tally());
    result.violations().values().forEach(violation -> System.out.println(violation.getMessage()));
    System.out.printf(
        Locale.ROOT,
        "%,d hours from seed %d in %.1f s: %d failed%n",
        hours,
        first,
        (System.nanoTime() - start) / 1e9,
        result.violations().size());
    return result.violations().isEmpty();
  }
}
