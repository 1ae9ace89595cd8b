package iwf.media.codec.imbe;

import java.util.Arrays;

/** The speech model at one instant. Harmonics count from 1; those past the last are zero. */
final class Harmonics {
  /** The RMS that an amplitude of 1 gives each bin of a noise harmonic's 256-point spectrum. */
  static final double NOISE_BIN_RMS = 146.17696;

  /** The sum of squares of the synthesis window. */
  private static final double WINDOW_ENERGY = 143.34;

  /** M. A voiced harmonic is a tone that peaks at twice this. */
  final double[] amplitude = new double[Pitch.MAX_HARMONICS + 1];

  final boolean[] voiced = new boolean[Pitch.MAX_HARMONICS + 1];

  private int pitch;
  private int count = Pitch.harmonics(0);
  private double fundamental = Pitch.fundamental(0);

  /** Starts afresh, silent and unvoiced, at a pitch index. */
  void reset(int index) {
    pitch = index;
    count = Pitch.harmonics(index);
    fundamental = Pitch.fundamental(index);
    Arrays.fill(amplitude, 0);
    Arrays.fill(voiced, false);
  }

  void copy(Harmonics other) {
    reset(other.pitch);
    System.arraycopy(other.amplitude, 0, amplitude, 0, amplitude.length);
    System.arraycopy(other.voiced, 0, voiced, 0, voiced.length);
  }

  int pitch() {
    return pitch;
  }

  int count() {
    return count;
  }

  double fundamental() {
    return fundamental;
  }

  /** b1: a bit for each band, the lowest band on top. */
  int voicing() {
    int bits = 0;
    for (int band = 1; band <= Pitch.band(count); band++) {
      bits = (bits << 1) | (voiced[3 * band - 2] ? 1 : 0);
    }
    return bits;
  }

  void setVoicing(int bits) {
    for (int l = 1; l <= count; l++) {
      voiced[l] = ((bits >> (Pitch.band(count) - Pitch.band(l))) & 1) != 0;
    }
  }

  /** The mean square that a harmonic adds to the speech when its amplitude is 1. */
  double unitPower(int harmonic) {
    return voiced[harmonic]
        ? 2
        : fundamental * (NOISE_BIN_RMS * NOISE_BIN_RMS / (Math.PI * WINDOW_ENERGY));
  }

  /** The mean square of the speech. */
  double power() {
    double power = 0;
    for (int l = 1; l <= count; l++) {
      power += unitPower(l) * amplitude[l] * amplitude[l];
    }
    return power;
  }

  void scale(double factor) {
    for (int l = 1; l <= count; l++) {
      amplitude[l] *= factor;
    }
  }
}
