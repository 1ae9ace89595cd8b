package iwf.lab.mcptt;

import iwf.core.signalling.Axis;
import java.util.Set;

/** The gateway refused a call, an affiliation or the floor. The message is its reason. */
public final class RefusedException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Set<Axis> axes;

  RefusedException(Object why) {
    this(why, Set.of());
  }

  RefusedException(Object why, Set<Axis> axes) {
    super(why.toString());
    this.axes = Set.copyOf(axes);
  }

  /** What to change about a private call's terms. None, if they were not the reason. */
  public Set<Axis> axes() {
    return axes;
  }
}
