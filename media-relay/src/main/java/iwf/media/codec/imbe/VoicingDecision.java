package iwf.media.codec.imbe;

import java.util.Arrays;

/**
 * Calls a band voiced when tones leave little of its power unexplained. How little adapts: less in
 * high bands, in frames that are quiet for this talker, and in hiss; more if it was voiced before.
 */
final class VoicingDecision {
  private static final double TO_BECOME_VOICED = 0.45;
  private static final double TO_STAY_VOICED = 0.56;

  /** The share of the threshold that is lost from the lowest band to 4 kHz. */
  private static final double TILT = 0.8;

  // Periodicity errors from which only the lowest band, and then none, may be voiced.
  private static final double DOUBTFUL = 0.57;
  private static final double APERIODIC = 0.66;

  /** The least that counts as a talker's level: -60 dBFS. */
  private static final double QUIETEST_TALKER = 1000;

  private final boolean[] voiced = new boolean[Pitch.MAX_BANDS + 1];
  private double talkerPower = QUIETEST_TALKER;

  /** Returns b1. */
  int decide(HarmonicFit fit, double periodicityError) {
    int count = Pitch.harmonics(fit.pitch());
    int bands = Pitch.band(count);
    int candidates = periodicityError > APERIODIC ? 0 : periodicityError > DOUBTFUL ? 1 : bands;
    double bandWidth = 3 * Pitch.fundamental(fit.pitch()) / Math.PI;
    double confidence = confidence(fit.totalPower(), fit.lowPower());

    int bits = 0;
    for (int band = 1, l = 1; band <= bands; band++) {
      double power = 0;
      double explained = 0;
      for (; l <= count && Pitch.band(l) == band; l++) {
        power += fit.power(l);
        explained += fit.tonePower(l);
      }
      double threshold =
          (voiced[band] ? TO_STAY_VOICED : TO_BECOME_VOICED)
              * (1 - TILT * (band - 1) * bandWidth)
              * confidence;
      voiced[band] = band <= candidates && power - explained < threshold * power;
      bits = (bits << 1) | (voiced[band] ? 1 : 0);
    }
    Arrays.fill(voiced, bands + 1, voiced.length, false);
    return bits;
  }

  /** From 1 for a loud vowel down to 0. Follows the talker's level: up at once, down over 2 s. */
  private double confidence(double power, double lowPower) {
    talkerPower += (power > talkerPower ? 0.5 : 0.01) * (power - talkerPower);
    talkerPower = Math.max(talkerPower, QUIETEST_TALKER);
    double loudness = (power + 0.0025 * talkerPower) / (power + 0.01 * talkerPower);
    double hiss = 5 * (power - lowPower);
    return lowPower < hiss ? loudness * Math.sqrt(lowPower / hiss) : loudness;
  }
}
