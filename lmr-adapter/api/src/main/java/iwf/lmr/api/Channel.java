package iwf.lmr.api;

/** The gateway's commands for one talkgroup. */
public interface Channel {
  /**
   * Asks for the channel. The gateway holds the speech until {@link Transmission.Events#granted},
   * and ends one transmission on a channel before it starts the next.
   */
  Transmission transmit(Talker talker, Transmission.Events events);

  /** The radio that is talking is not being heard. Tell it, if the system has a way. */
  default void notHeard() {}
}
