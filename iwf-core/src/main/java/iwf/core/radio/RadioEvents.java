package iwf.core.radio;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;

/** What radios do on one channel, as the core hears of it. */
public interface RadioEvents {
  void keyedUp(Talker talker);

  /** Said before the frame is stored, so that a burst can be opened for it. */
  void voiceArrived();

  void unkeyed();

  /** See {@link iwf.lmr.api.ChannelEvents#declared}. */
  default void declared(int unit, Urgency urgency) {}

  /** See {@link iwf.lmr.api.ChannelEvents#encrypted}. */
  default void encrypted(Talker talker) {}

  default void affiliated(int unit, boolean present) {}
}
