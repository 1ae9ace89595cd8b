package iwf.bench;

/**
 * One row of the results.
 *
 * @param unit such as {@code ms} or {@code MB}; empty for a ratio or a count
 * @param limit the target, which the value may not exceed; NaN if there is none
 * @param note what a reader needs to judge the value, such as its spread
 */
public record Figure(String measure, double value, String unit, double limit, String note) {
  public static Figure of(String measure, double value, String unit) {
    return new Figure(measure, value, unit, Double.NaN, "");
  }

  public Figure atMost(double target) {
    return new Figure(measure, value, unit, target, note);
  }

  public Figure noting(String remark) {
    return new Figure(measure, value, unit, limit, remark);
  }

  public boolean hasTarget() {
    return !Double.isNaN(limit);
  }

  /** A value that could not be measured, NaN, misses its target. */
  public boolean missed() {
    return hasTarget() && !(value <= limit);
  }
}
