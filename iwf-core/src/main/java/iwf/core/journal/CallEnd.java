package iwf.core.journal;

/** Why a call ended. */
public enum CallEnd {
  /** T4. */
  HANG_TIME,
  /** TNG3. */
  MAX_DURATION,
  NOBODY_LEFT,
  ORIGINATOR_LEFT,
  /** It never started. */
  NOT_SET_UP,
  /** By the MCPTT system that controls it, or by a party to a private call. */
  RELEASED,
  /** Its floor control server stopped answering. */
  NO_ANSWER,
  /** Its group became part of a temporary group, or ceased to be. */
  REGROUPED,
  /** An operator or a reload ended it, or the gateway is stopping, or found a fault in itself. */
  ABORTED,
  /** A more urgent call took its radio, or its place in a full gateway. */
  PREEMPTED
}
