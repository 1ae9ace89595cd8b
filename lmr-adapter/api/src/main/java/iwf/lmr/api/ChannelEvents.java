package iwf.lmr.api;

/**
 * What the radios do on one talkgroup.
 *
 * <p>Report what the wire says. The gateway makes one transmission of repeated key-ups and unkeys,
 * starts one when voice comes unannounced, and ends one whose voice stops with no unkey.
 */
public interface ChannelEvents {
  /**
   * A radio is talking. Say it again once an unknown unit, a name or a higher urgency is known. A
   * different unit starts a new transmission.
   */
  void keyedUp(Talker talker);

  /**
   * The next 20 ms, in order. Frames may come in bunches; mark a gap with {@link VoiceFrame#lost}.
   */
  void voice(VoiceFrame frame);

  void unkeyed();

  /**
   * A radio talks encrypted. Say it once for each transmission, in place of {@link #keyedUp}, and
   * give none of it to {@link #voice}. Report an emergency in it through {@link #declared}.
   */
  default void encrypted(Talker talker) {}

  /**
   * The next frame of that, in {@link Abilities#encryptedCodec}, for the group's other systems that
   * have the same. Mark no gaps, and end with {@link #unkeyed}.
   */
  default void encryptedVoice(Talker talker, VoiceFrame frame) {}

  /**
   * Without talking, a radio's user declares an emergency or imminent peril, or cancels with {@link
   * Urgency#NORMAL}. If that is allowed, {@link Channel#urgencyChanged} follows.
   */
  default void declared(int unit, Urgency urgency) {}

  /** A radio has joined the talkgroup, or left it. Say it again after each loss of the link. */
  default void affiliated(int unit, boolean present) {}
}
