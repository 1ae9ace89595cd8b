package iwf.media.codec.signal;

/**
 * The DFT of real samples, through a complex transform of half the size. An instance has scratch
 * space, so it serves one thread. A spectrum is bins 0 to size / 2.
 */
public final class RealFft {
  private static final int MAX_SIZE = 1024;

  // exp(-2 pi i k / MAX_SIZE)
  private static final float[] TURN_RE = new float[MAX_SIZE / 2 + 1];
  private static final float[] TURN_IM = new float[MAX_SIZE / 2 + 1];

  static {
    for (int k = 0; k < TURN_RE.length; k++) {
      TURN_RE[k] = (float) Math.cos(2 * Math.PI * k / MAX_SIZE);
      TURN_IM[k] = (float) -Math.sin(2 * Math.PI * k / MAX_SIZE);
    }
  }

  private final int half;
  private final int[] reversed;
  private final float[] zRe;
  private final float[] zIm;

  /** The size is a power of two from 8 to 1024. */
  public RealFft(int size) {
    if (size < 8 || size > MAX_SIZE || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException("Not a power of two from 8 to 1024: " + size);
    }
    half = size / 2;
    zRe = new float[half];
    zIm = new float[half];
    reversed = new int[half];
    for (int i = 0; i < half; i++) {
      reversed[i] = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(half) + 1);
    }
  }

  /** Fills the spectrum of the samples, unscaled. */
  public void forward(float[] samples, float[] re, float[] im) {
    for (int i = 0; i < half; i++) {
      zRe[reversed[i]] = samples[2 * i];
      zIm[reversed[i]] = samples[2 * i + 1];
    }
    transform();
    int stride = MAX_SIZE / (2 * half);
    for (int k = 0; k <= half; k++) {
      int a = k & (half - 1);
      int b = -k & (half - 1);
      float evenRe = zRe[a] + zRe[b];
      float evenIm = zIm[a] - zIm[b];
      float oddRe = zIm[a] + zIm[b];
      float oddIm = zRe[b] - zRe[a];
      re[k] = 0.5f * (evenRe + oddRe * TURN_RE[k * stride] - oddIm * TURN_IM[k * stride]);
      im[k] = 0.5f * (evenIm + oddRe * TURN_IM[k * stride] + oddIm * TURN_RE[k * stride]);
    }
  }

  /** Undoes {@link #forward}. */
  public void inverse(float[] re, float[] im, float[] samples) {
    int stride = MAX_SIZE / (2 * half);
    for (int k = 0; k < half; k++) {
      float differenceRe = re[k] - re[half - k];
      float differenceIm = im[k] + im[half - k];
      float oddRe = differenceRe * TURN_RE[k * stride] + differenceIm * TURN_IM[k * stride];
      float oddIm = differenceIm * TURN_RE[k * stride] - differenceRe * TURN_IM[k * stride];
      // Conjugating before and after makes the forward transform an inverse one.
      zRe[reversed[k]] = re[k] + re[half - k] - oddIm;
      zIm[reversed[k]] = im[half - k] - im[k] - oddRe;
    }
    transform();
    float scale = 0.5f / half;
    for (int i = 0; i < half; i++) {
      samples[2 * i] = scale * zRe[i];
      samples[2 * i + 1] = -scale * zIm[i];
    }
  }

  /** Radix 2, in place, from bit-reversed order. */
  private void transform() {
    float[] re = zRe;
    float[] im = zIm;
    for (int span = 1; span < half; span *= 2) {
      int stride = MAX_SIZE / (2 * span);
      for (int k = 0; k < span; k++) {
        float turnRe = TURN_RE[k * stride];
        float turnIm = TURN_IM[k * stride];
        for (int a = k; a < half; a += 2 * span) {
          int b = a + span;
          float turnedRe = re[b] * turnRe - im[b] * turnIm;
          float turnedIm = re[b] * turnIm + im[b] * turnRe;
          re[b] = re[a] - turnedRe;
          im[b] = im[a] - turnedIm;
          re[a] += turnedRe;
          im[a] += turnedIm;
        }
      }
    }
  }
}
