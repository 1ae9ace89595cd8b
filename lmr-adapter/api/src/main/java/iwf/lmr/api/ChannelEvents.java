package iwf.lmr.api;

/**
 * What the radios do on one talkgroup.
 *
 * <p>Report what the wire says. The gateway makes one transmission of repeated key-ups and unkeys,
 * starts one when voice comes unannounced, and ends one whose voice stops with no unkey.
 */
public interface ChannelEvents {
  /**
   * A radio is talking. Say it again once an unknown unit, or a higher urgency, is known. A
   * different unit starts a new transmission.
   */
  void keyedUp(Talker talker);

  /**
   * The next 20 ms, in order. Frames may come in bunches; mark a gap with {@link VoiceFrame#lost}.
   */
  void voice(VoiceFrame frame);

  void unkeyed();

  /**
   * Without talking, a radio's user declares an emergency or imminent peril, or cancels with {@link
   * Urgency#NORMAL}. If that is allowed, {@link Channel#urgencyChanged} follows.
   */
  default void declared(int unit, Urgency urgency) {}

  /** A radio has joined the talkgroup, or left it. Say it again after each loss of the link. */
  default void affiliated(int unit, boolean present) {}
}
