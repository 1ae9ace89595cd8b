package iwf.media.codec.imbe;

import iwf.media.codec.signal.RealFft;
import java.util.Arrays;

/**
 * How badly each pitch explains the speech around an instant, judged by the autocorrelation at all
 * multiples of its period.
 */
final class Periodicity {
  /** Samples read either side of the instant. */
  static final int REACH = 150;

  private static final int SIZE = 512;
  private static final int BINS = SIZE / 2 + 1;

  /** The window's own autocorrelation is next to nothing beyond this. */
  private static final int LONGEST_LAG = 200;

  /** Periods are odd multiples of a quarter sample. */
  private static final int PER_SAMPLE = 4;

  /** 250 Hz either side: wide enough to take in a harmonic of the highest voice. */
  private static final int ENVELOPE_REACH = 16;

  /** Pitch is clearest low in the spectrum: bins count less and less up to 2.5 kHz. */
  private static final int LAST_BIN = 160;

  /** Few long periods fit in the window, so noise correlates by chance. This discounts them. */
  private static final float CAUTION = 0.1f;

  private static final float[] WINDOW = new float[2 * REACH];
  private static final float[] LOW_PASS = new float[LAST_BIN];

  /** For each pitch, the sum that perfectly periodic speech would reach under the window. */
  private static final float[] PERFECT = new float[Pitch.COUNT];

  static {
    for (int i = 0; i < WINDOW.length; i++) {
      WINDOW[i] = (float) (0.5 - 0.5 * Math.cos(Math.PI * (i + 0.5) / REACH));
    }
    for (int k = 0; k < LAST_BIN; k++) {
      double rumble = Math.min(1, k * k / 25.0);
      LOW_PASS[k] = (float) (rumble * (0.5 + 0.5 * Math.cos(Math.PI * k / LAST_BIN)));
    }
    for (int pitch = 0; pitch < Pitch.COUNT; pitch++) {
      for (int lag = quarters(pitch); lag < PER_SAMPLE * LONGEST_LAG; lag += quarters(pitch)) {
        PERFECT[pitch] += (float) hannCorrelation((double) lag / (PER_SAMPLE * WINDOW.length));
      }
    }
  }

  private final RealFft fft = new RealFft(SIZE);
  private final float[] samples = new float[SIZE];
  private final float[] re = new float[BINS];
  private final float[] im = new float[BINS];
  private final double[] energyBelow = new double[BINS + 1];
  private final float[] correlation = new float[PER_SAMPLE * LONGEST_LAG];
  private final float[] errors = new float[Pitch.COUNT];

  /** By pitch index: near 0 for periodic speech, about 1 for noise. Valid until the next call. */
  float[] errors(float[] line, int instant) {
    for (int i = 0; i < WINDOW.length; i++) {
      samples[i] = WINDOW[i] * line[instant - REACH + i];
    }
    Arrays.fill(samples, WINDOW.length, SIZE, 0);
    fft.forward(samples, re, im);
    flattenPowerSpectrum();
    fft.inverse(re, im, samples);
    interpolate();

    float energy = samples[0] + 1e-6f;
    for (int pitch = 0; pitch < Pitch.COUNT; pitch++) {
      float sum = 0;
      for (int lag = quarters(pitch); lag < correlation.length; lag += quarters(pitch)) {
        sum += correlation[lag];
      }
      errors[pitch] = Math.max(0, Math.min(1, 1 - sum / (energy * (PERFECT[pitch] + CAUTION))));
    }
    return errors;
  }

  /** Halves the formants' height in decibels, or one strong harmonic would pass for the pitch. */
  private void flattenPowerSpectrum() {
    for (int k = 0; k < LAST_BIN + ENVELOPE_REACH; k++) {
      re[k] = re[k] * re[k] + im[k] * im[k];
      energyBelow[k + 1] = energyBelow[k] + re[k];
    }
    for (int k = 0; k < LAST_BIN; k++) {
      double around =
          energyBelow[k + ENVELOPE_REACH + 1] - energyBelow[Math.max(0, k - ENVELOPE_REACH)];
      re[k] *= LOW_PASS[k] / (float) Math.sqrt(around + 1);
    }
    Arrays.fill(re, LAST_BIN, BINS, 0);
    Arrays.fill(im, 0);
  }

  /** Cubic, from whole lags to quarters. */
  private void interpolate() {
    for (int lag = 1; lag < LONGEST_LAG; lag++) {
      float a = samples[lag - 1];
      float b = samples[lag];
      float c = samples[lag + 1];
      float d = samples[lag + 2];
      correlation[PER_SAMPLE * lag] = b;
      correlation[PER_SAMPLE * lag + 1] = (105 * b + 35 * c - 7 * a - 5 * d) / 128;
      correlation[PER_SAMPLE * lag + 2] = (9 * (b + c) - a - d) / 16;
      correlation[PER_SAMPLE * lag + 3] = (35 * b + 105 * c - 5 * a - 7 * d) / 128;
    }
  }

  private static int quarters(int pitch) {
    return (int) (PER_SAMPLE * Pitch.period(pitch));
  }

  /** Of a Hann window with itself, shifted by a fraction of its length. */
  private static double hannCorrelation(double shift) {
    double angle = 2 * Math.PI * shift;
    return (1 - shift) * (2 + Math.cos(angle)) / 3 + Math.sin(angle) / (2 * Math.PI);
  }
}
