package iwf.core.signalling;

import iwf.core.directory.McpttId;

/** The group through which a leg takes part in a temporary group's call (TS 24.379 16.2). */
public record Constituent(McpttId group, Leg leg) {
  /** Whose leg it is. */
  public enum Leg {
    /** A member's. It names the group in {@code <associated-group-id>}. */
    MEMBER,
    /** It runs between the group's non-controlling function and the controlling function. */
    FUNCTION,
    /** The same, from a non-controlling function that has {@code <required>} members. */
    FUNCTION_WITH_REQUIRED
  }

  public boolean isFunction() {
    return leg != Leg.MEMBER;
  }
}
