package iwf.lmr.roip;

import iwf.lmr.api.VoiceFrame;
import java.time.Duration;

/**
 * How to tell that a radio talks, since RTP does not say.
 *
 * @param power the mean square from which a frame counts as speech; at 0, every frame does
 * @param attack so many frames of speech in a row key up
 * @param lookBack so many frames before those are played too
 * @param hang so many frames without speech unkey
 * @param pause so long without packets unkeys
 */
record Keying(double power, int attack, int lookBack, int hang, Duration pause) {
  /** A little longer, and the gateway would count the transmission as one that faded. */
  static final Duration LONGEST_PAUSE = Duration.ofMillis(400);

  /** A click may straddle two frames. */
  private static final int ATTACK = 3;

  private static final double FULL_SCALE = 32768;

  static Keying byPackets(Duration hang) {
    return new Keying(0, 1, 0, frames(hang), hang);
  }

  static Keying byVoice(int dbfs, Duration lookBack, Duration hang) {
    return new Keying(
        FULL_SCALE * FULL_SCALE * Math.pow(10, dbfs / 10.0),
        ATTACK,
        frames(lookBack),
        frames(hang),
        LONGEST_PAUSE);
  }

  boolean isSpeech(VoiceFrame frame) {
    return power == 0 || variance(Law.samples(frame)) >= power;
  }

  /** Not the mean square itself: a converter's offset is no sound. */
  private static double variance(short[] samples) {
    double sum = 0;
    double squares = 0;
    for (short sample : samples) {
      sum += sample;
      squares += (double) sample * sample;
    }
    return (squares - sum * sum / samples.length) / samples.length;
  }

  private static int frames(Duration time) {
    return (int) time.dividedBy(VoiceFrame.DURATION);
  }
}
