package iwf.bench.load;

import iwf.bench.Report;
import java.util.Arrays;

/** Every delay that was measured, so that percentiles are exact. */
final class Delays {
  private long[] nanos = new long[1024];
  private int count;

  void add(long delay) {
    if (count == nanos.length) {
      nanos = Arrays.copyOf(nanos, 2 * count);
    }
    nanos[count++] = delay;
  }

  int count() {
    return count;
  }

  /** NaN if there are none. */
  double millis(double fraction) {
    Arrays.sort(nanos, 0, count);
    return count == 0 ? Double.NaN : nanos[(int) Math.ceil(fraction * count) - 1] / 1e6;
  }

  @Override
  public String toString() {
    return "median %s, longest %s ms, of %d"
        .formatted(Report.number(millis(0.5)), Report.number(millis(1)), count);
  }
}
