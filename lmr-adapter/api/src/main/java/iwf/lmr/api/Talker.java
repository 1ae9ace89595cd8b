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
  private final String name;

  private Talker(int unit, boolean preemptive, Urgency urgency, String name) {
    this.name = name;
    this.urgency = urgency;
    this.unit = unit;
    this.preemptive = preemptive;
  }

  public static Talker of(int unit) {
    return new Talker(unit, false, Urgency.NORMAL, "");
  }

  /** The same unit, with or without the right to interrupt an ordinary talker. */
  public Talker withPreemption(boolean preemptive) {
    return new Talker(unit, preemptive, urgency, name);
  }

  /** The same unit, whose own user is in an emergency or in imminent peril, or neither. */
  public Talker withUrgency(Urgency urgency) {
    return new Talker(unit, preemptive, urgency, name);
  }

  /** The same unit, with a name for displays, such as DMR's talker alias. */
  public Talker withName(String name) {
    return new Talker(unit, preemptive, urgency, name);
  }

  /** Empty if there is none. A radio's is only logged: it never decides who the talker is. */
  public String name() {
    return name;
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
        && urgency == that.urgency
        && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return Objects.hash(unit, preemptive, urgency, name);
  }

  @Override
  public String toString() {
    return (isKnown() ? "unit " + unit : "unknown unit")
        + (name.isEmpty() ? "" : " '" + name + "'")
        + (preemptive ? " (pre-emptive)" : "")
        + (urgency == Urgency.NORMAL ? "" : ", " + urgency);
  }
}
