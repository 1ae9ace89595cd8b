package iwf.core.media;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;

/** One talkgroup of one radio system. {@link #play} is for use between a grant and the unkey. */
public interface RadioPort extends VoicePort {
  /** The answer comes later, and may cross an {@link #unkey}. */
  void keyUp(Talker talker, Transmission.Events events);

  void unkey();

  /** A burst that has ended, for {@link #play}. */
  Burst tone(Tone tone);

  /** The radio that talks, or talked last, is not heard. */
  void notHeard();

  void urgencyChanged(Urgency urgency);

  /**
   * False if the system's codec has no vocoder, so that nothing can make a {@link #tone} for it.
   */
  default boolean hasTones() {
    return true;
  }
}
