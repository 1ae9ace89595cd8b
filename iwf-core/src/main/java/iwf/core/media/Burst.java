package iwf.core.media;

/**
 * The speech of one transmission, which the media relay keeps for those who have yet to hear it.
 */
public interface Burst {
  /** How many 20 ms frames have come so far. */
  int length();

  /** How many of those only mark a frame that was lost. */
  default int lost() {
    return 0;
  }

  /** Stops capturing. What has come can still be played. Every burst must be ended. */
  void end();
}
