package iwf.lab.radio;

/**
 * A line for a timeline.
 *
 * @param text such as {@code unit 51 keys up on talkgroup 1}
 */
public record RadioEvent(long nanoTime, Kind kind, String text) {
  /** What happened. */
  public enum Kind {
    REGISTERED,
    DEREGISTERED,
    CALL_SET_UP,
    CALL_CLEARED,
    RADIO_KEYED,
    /** With or without a terminator. */
    RADIO_UNKEYED,
    /** The gateway asks for the channel. */
    REQUESTED,
    GRANTED,
    /** The gateway is refused the channel, or has it taken away. */
    DENIED,
    /** The first frame from the gateway. */
    HEARING,
    /** A {@link Heard} is complete. */
    HEARD
  }
}
