package iwf.media.codec.signal;

/** Linear-phase filters. */
public final class Filters {
  private Filters() {}

  /** A Kaiser window that peaks at 1. A larger beta trades a wider main lobe for less leakage. */
  private static float[] kaiser(int length, double beta) {
    float[] window = new float[length];
    for (int i = 0; i < length; i++) {
      double x = 2.0 * i / (length - 1) - 1;
      window[i] = (float) (besselI0(beta * Math.sqrt(1 - x * x)) / besselI0(beta));
    }
    return window;
  }

  /**
   * A windowed sinc of odd length and unity gain.
   *
   * @param cutoff where it is 6 dB down, as a fraction of the sample rate
   */
  public static float[] lowPass(int length, double cutoff, double beta) {
    float[] taps = kaiser(length, beta);
    float sum = 0;
    for (int i = 0; i < length; i++) {
      double x = Math.PI * cutoff * (2 * i - (length - 1));
      taps[i] *= x == 0 ? 1 : (float) (Math.sin(x) / x);
      sum += taps[i];
    }
    for (int i = 0; i < length; i++) {
      taps[i] /= sum;
    }
    return taps;
  }

  /** The sum of {@code length} products. Four running sums let the additions overlap. */
  public static float dot(float[] a, int fromA, float[] b, int fromB, int length) {
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      sum0 += a[fromA + i] * b[fromB + i];
      sum1 += a[fromA + i + 1] * b[fromB + i + 1];
      sum2 += a[fromA + i + 2] * b[fromB + i + 2];
      sum3 += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) {
      sum0 += a[fromA + i] * b[fromB + i];
    }
    return (sum0 + sum1) + (sum2 + sum3);
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
