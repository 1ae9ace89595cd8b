package iwf.media.relay;

import iwf.lmr.api.VoiceFrame;

/** Where a player's frames go. */
public interface Outlet {
  /** What to encode for it. The same object, until it changes. */
  Target target();

  /** Whether a talker's frame can go out as it is. */
  boolean takes(VoiceFrame frame);

  /** A radio system needs a frame every 20 ms; MCPTT has pauses and a jitter buffer of its own. */
  boolean isRadio();

  /** False for a recorder, which takes every frame as soon as it can. */
  default boolean isLive() {
    return true;
  }

  void send(VoiceFrame frame);

  /** The burst is over: sends what waits to fill a packet. */
  void flush();
}
