package iwf.lab.site;

/**
 * A line for a timeline.
 *
 * @param text such as {@code unit 51 keys up on talkgroup 1}
 */
public record Event(long nanoTime, Kind kind, String text) {
  /** What happened. */
  public enum Kind {
    REGISTERED,
    DEREGISTERED,
    CALL_SET_UP,
    CALL_CLEARED,
    /** A call becomes an emergency or an imminent peril, or normal again. */
    URGENCY,
    KEYED,
    /** With or without a terminator. */
    UNKEYED,
    /** Somebody asks for the channel or the floor. */
    REQUESTED,
    GRANTED,
    /** Somebody is refused, or interrupted. */
    DENIED,
    /** The first frame from the gateway. */
    HEARING,
    /** A transmission from the gateway is complete. */
    HEARD,
    /** An emergency alert is raised, shown or cancelled. */
    ALERT
  }
}
