package iwf.lmr.api;

/** The gateway's commands for one talkgroup. */
public interface Channel {
  /**
   * Asks for the channel. The gateway holds the speech until {@link Transmission.Events#granted},
   * and ends one transmission on a channel before it starts the next.
   */
  Transmission transmit(Talker talker, Transmission.Events events);

  /** The same for another system's frames in {@link Abilities#encryptedCodec}. They may pause. */
  default Transmission transmitEncrypted(Talker talker, Transmission.Events events) {
    throw new UnsupportedOperationException("the adapter declares encrypted voice, but has none");
  }

  /** The radio that talks, or talked last, is not heard. Tell it, if the system has a way. */
  default void notHeard() {}

  /** The group or private call is now in this state. It starts as normal, and outlasts the link. */
  default void urgencyChanged(Urgency urgency) {}
}
