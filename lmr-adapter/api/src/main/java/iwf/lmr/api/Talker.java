package iwf.lmr.api;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who talks, as a radio system sees it. */
public final class Talker {
  /** The unit id of a talker that the system has not named. */
  public static final int UNKNOWN_UNIT = 0;

  public static final Talker UNKNOWN = of(UNKNOWN_UNIT);

  private final int unit;
  private final boolean preemptive;

  private Talker(int unit, boolean preemptive) {
    this.unit = unit;
    this.preemptive = preemptive;
  }

  public static Talker of(int unit) {
    return new Talker(unit, false);
  }

  /** The same unit, with or without the right to interrupt an ordinary talker. */
  public Talker withPreemption(boolean preemptive) {
    return new Talker(unit, preemptive);
  }

  public int unit() {
    return unit;
  }

  public boolean isKnown() {
    return unit != UNKNOWN_UNIT;
  }

  public boolean isPreemptive() {
    return preemptive;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Talker that && unit == that.unit && preemptive == that.preemptive;
  }

  @Override
  public int hashCode() {
    return Objects.hash(unit, preemptive);
  }

  @Override
  public String toString() {
    return (isKnown() ? "unit " + unit : "unknown unit") + (preemptive ? " (pre-emptive)" : "");
  }
}
