package iwf.media.codec.imbe;

import static iwf.media.codec.imbe.Imbe.FRAME;
import static iwf.media.codec.imbe.SynthesisWindow.REACH;

import iwf.media.codec.signal.RealFft;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The unvoiced harmonics: white noise, shaped around each instant and overlapped. */
final class NoiseSynthesiser {
  private static final int SIZE = 256;
  private static final int CENTRE = SIZE / 2;

  /** Weighted overlap-add, by distance from an instant. */
  private static final float[] OVERLAP = new float[REACH];

  static {
    for (int n = 0; n < REACH; n++) {
      float own = SynthesisWindow.at(n);
      float other = SynthesisWindow.at(FRAME - n);
      OVERLAP[n] = own / (own * own + other * other);
    }
  }

  private final SplittableRandom random = new SplittableRandom(2);
  private final RealFft fft = new RealFft(SIZE);
  private final float[] white = new float[SIZE];
  private final float[] re = new float[CENTRE + 1];
  private final float[] im = new float[CENTRE + 1];

  /** The noise around the last instant, which is at {@link #CENTRE}. */
  private final float[] shaped = new float[SIZE];

  NoiseSynthesiser() {
    advance();
  }

  /** Adds the noise from the last instant to this one. */
  void add(Harmonics to, float[] speech) {
    for (int n = 0; n < REACH; n++) {
      speech[n] += OVERLAP[n] * shaped[CENTRE + n];
    }
    advance();
    shape(to);
    for (int n = 1; n < REACH; n++) {
      speech[FRAME - n] += OVERLAP[n] * shaped[CENTRE - n];
    }
  }

  private void advance() {
    System.arraycopy(white, FRAME, white, 0, SIZE - FRAME);
    for (int i = SIZE - FRAME; i < SIZE; i++) {
      white[i] = random.nextInt() * 0x1p-31f;
    }
  }

  private void shape(Harmonics speech) {
    for (int i = 0; i < SIZE; i++) {
      shaped[i] = white[i] * SynthesisWindow.at(Math.abs(i - CENTRE));
    }
    fft.forward(shaped, re, im);
    double spacing = speech.fundamental() * CENTRE / Math.PI;
    int start = (int) Math.ceil(spacing / 2);
    clear(0, start);
    for (int l = 1; l <= speech.count(); l++) {
      int end = (int) Math.ceil((l + 0.5) * spacing);
      if (speech.voiced[l]) {
        clear(start, end);
      } else {
        setRms(start, end, Harmonics.NOISE_BIN_RMS * speech.amplitude[l]);
      }
      start = end;
    }
    clear(start, re.length);
    fft.inverse(re, im, shaped);
  }

  private void setRms(int start, int end, double rms) {
    double energy = 1e-9;
    for (int k = start; k < end; k++) {
      energy += re[k] * re[k] + im[k] * im[k];
    }
    float factor = (float) (rms * Math.sqrt((end - start) / energy));
    for (int k = start; k < end; k++) {
      re[k] *= factor;
      im[k] *= factor;
    }
  }

  private void clear(int start, int end) {
    Arrays.fill(re, start, end, 0);
    Arrays.fill(im, start, end, 0);
  }
}
