package iwf.lmr.api;

/** What a dispatcher can ask of one radio. The gateway asks only for what the abilities have. */
public interface RadioControl {
  /** Takes what radios report of themselves. */
  interface Listener {
    void located(int unit, Location location);
  }

  /** Asks where a radio is. The answer goes to {@link Listener#located}, before the outcome. */
  default void locate(int unit, Outcome outcome) {
    outcome.failed();
  }

  /** Moves a radio to a talkgroup. */
  default void select(int unit, int talkgroup, Outcome outcome) {
    outcome.failed();
  }

  /** Makes a radio call a talkgroup, with or without telling its user. */
  default void callGroup(int unit, int talkgroup, boolean tellUser, Outcome outcome) {
    outcome.failed();
  }

  /** Makes a radio place a private call, with or without telling its user. */
  default void callUnit(int unit, int callee, boolean tellUser, Outcome outcome) {
    outcome.failed();
  }

  /**
   * Makes a unit go by a functional alias on a talkgroup, or stop doing so. The unit may be one
   * that stands for an MCPTT user.
   */
  default void bindAlias(int unit, String alias, int talkgroup, boolean bound, Outcome outcome) {
    outcome.failed();
  }
}
