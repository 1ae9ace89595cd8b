package iwf.bench;

import java.util.List;

/** One part of {@code scripts/benchmark}. {@link Benchmarks} lists them. */
@FunctionalInterface
public interface Benchmark {
  /**
   * Measures. A missed target is only reported.
   *
   * @throws Exception if the work that was to be measured did not happen
   */
  List<Figure> measure(Run run) throws Exception;
}
