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
  private final Urgency urgency;

  private Talker(int unit, boolean preemptive, Urgency urgency) {
    this.urgency = urgency;
    this.unit = unit;
    this.preemptive = preemptive;
  }

  public static Talker of(int unit) {
    return new Talker(unit, false, Urgency.NORMAL);
  }

  /** The same unit, with or without the right to interrupt an ordinary talker. */
  public Talker withPreemption(boolean preemptive) {
    return new Talker(unit, preemptive, urgency);
  }

  /** The same unit, whose own user is in an emergency or in imminent peril, or neither. */
  public Talker withUrgency(Urgency urgency) {
    return new Talker(unit, preemptive, urgency);
  }

  public Urgency urgency() {
    return urgency;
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
    return other instanceof Talker that
        && unit == that.unit
        && preemptive == that.preemptive
        && urgency == that.urgency;
  }

  @Override
  public int hashCode() {
    return Objects.hash(unit, preemptive, urgency);
  }

  @Override
  public String toString() {
    return (isKnown() ? "unit " + unit : "unknown unit")
        + (preemptive ? " (pre-emptive)" : "")
        + (urgency == Urgency.NORMAL ? "" : ", " + urgency);
  }
}
