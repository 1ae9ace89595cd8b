package iwf.media.codec.imbe;

import iwf.media.codec.signal.RealFft;
import java.util.Arrays;

/**
 * Fits a steady tone to each harmonic of the spectrum around an instant, at the period that fits
 * best. Powers are mean squares of the speech.
 */
final class HarmonicFit {
  /** Samples read either side of the instant. */
  static final int REACH = 110;

  private static final int SIZE = 512;
  private static final int BINS = SIZE / 2 + 1;

  /** Periods are tried in so many steps either side of the tracker's, each this fraction of it. */
  private static final int TRIES = 4;

  private static final double TRY_STEP = 0.005;

  /** Half the width of the window's main lobe, in bins. */
  private static final int LOBE_REACH = 5;

  private static final int PER_BIN = 32;

  /** Hamming, by distance from its centre; scaled so that the bins' energies add up to power. */
  private static final float[] WINDOW = window();

  /** The window's spectrum, which is real, from -{@link #LOBE_REACH} bins. */
  private static final float[] LOBE = lobe();

  private final RealFft fft = new RealFft(SIZE);
  private final float[] samples = new float[SIZE];
  private final float[] re = new float[BINS];
  private final float[] im = new float[BINS];
  private final double[] powerBelow = new double[BINS + 1];

  private int pitch;

  /** Bins from one harmonic to the next, before the pitch is rounded to an index. */
  private double spacing;

  void analyse(float[] line, int instant, double roughPeriod) {
    // With the instant at index 0, a steady tone's bins all have one phase.
    Arrays.fill(samples, 0);
    for (int n = -REACH; n <= REACH; n++) {
      samples[n & (SIZE - 1)] = WINDOW[Math.abs(n)] * line[instant + n];
    }
    fft.forward(samples, re, im);
    for (int k = 0; k < BINS; k++) {
      powerBelow[k + 1] = powerBelow[k] + re[k] * re[k] + im[k] * im[k];
    }

    int harmonics = Pitch.harmonics(Pitch.index(roughPeriod));
    double best = roughPeriod;
    double most = 0;
    for (int step = -TRIES; step <= TRIES; step++) {
      double period = roughPeriod * (1 + step * TRY_STEP);
      spacing = SIZE / period;
      double explained = 0;
      for (int l = 1; l <= harmonics; l++) {
        // Amplitudes, not powers: the weak high harmonics are the ones that place the pitch.
        explained += Math.sqrt(tonePower(l));
      }
      if (explained > most) {
        most = explained;
        best = period;
      }
    }
    pitch = Pitch.index(best);
    spacing = SIZE / best;
  }

  /** The nearest pitch index. */
  int pitch() {
    return pitch;
  }

  /** All that lies nearer to this harmonic than to another. */
  double power(int harmonic) {
    return powerBelow[edge(harmonic + 1)] - powerBelow[edge(harmonic)];
  }

  /** The part of {@link #power} that one steady tone explains. */
  double tonePower(int harmonic) {
    double centre = harmonic * spacing;
    int start = Math.max(edge(harmonic), (int) centre - LOBE_REACH + 1);
    int end = Math.min(edge(harmonic + 1), (int) centre + LOBE_REACH + 1);
    int at = (int) (PER_BIN * (start - centre + LOBE_REACH) + 0.5);
    float sumRe = 0;
    float sumIm = 0;
    float norm = Float.MIN_NORMAL;
    for (int k = start; k < end; k++, at += PER_BIN) {
      sumRe += LOBE[at] * re[k];
      sumIm += LOBE[at] * im[k];
      norm += LOBE[at] * LOBE[at];
    }
    return (sumRe * sumRe + sumIm * sumIm) / norm;
  }

  /** Below 2 kHz. */
  double lowPower() {
    return powerBelow[BINS / 2];
  }

  double totalPower() {
    return powerBelow[BINS];
  }

  /** A harmonic's first bin. */
  private int edge(int harmonic) {
    return Math.min(BINS, (int) ((harmonic - 0.5) * spacing) + 1);
  }

  private static float[] window() {
    float[] window = new float[REACH + 1];
    double energy = 0;
    for (int n = 0; n <= REACH; n++) {
      window[n] = (float) (0.54 + 0.46 * Math.cos(Math.PI * n / REACH));
      energy += (n == 0 ? 1 : 2) * window[n] * window[n];
    }
    for (int n = 0; n <= REACH; n++) {
      window[n] *= (float) Math.sqrt(2 / (SIZE * energy));
    }
    return window;
  }

  private static float[] lobe() {
    float[] lobe = new float[2 * LOBE_REACH * PER_BIN + 1];
    for (int i = 0; i < lobe.length; i++) {
      double frequency = 2 * Math.PI * ((double) i / PER_BIN - LOBE_REACH) / SIZE;
      for (int n = -REACH; n <= REACH; n++) {
        lobe[i] += WINDOW[Math.abs(n)] * (float) Math.cos(frequency * n);
      }
    }
    return lobe;
  }
}
