package iwf.lmr.api;

/**
 * What the radios do on one talkgroup.
 *
 * <p>Report what the wire says. The gateway makes one transmission of repeated key-ups and unkeys,
 * starts one when voice comes unannounced, and ends one whose voice stops with no unkey.
 */
public interface ChannelEvents {
  /**
   * A radio is talking. Say it again once an unknown unit is known. A different unit starts a new
   * transmission.
   */
  void keyedUp(Talker talker);

  /**
   * The next 20 ms, in order. Frames may come in bunches; mark a gap with {@link VoiceFrame#lost}.
   */
  void voice(VoiceFrame frame);

  void unkeyed();
}
