package iwf.media.codec.imbe;

import static iwf.media.codec.imbe.Imbe.FRAME;
import static iwf.media.codec.imbe.SynthesisWindow.REACH;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The voiced harmonics between two instants, as a bank of oscillators that run by recurrence. */
final class VoicedSynthesiser {
  /** Harmonics below this glide from one pitch to the next. Higher ones cross-fade. */
  private static final int FIRST_FADED = 8;

  /**
   * A fixed phase of this times the square of the harmonic's number spreads each pitch pulse in
   * time. Harmonics in phase would peak far higher than the speech that they came from.
   */
  private static final double DISPERSION = Math.PI / 14;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Each harmonic's phase at the last instant. */
  private final double[] phases = new double[Pitch.MAX_HARMONICS + 1];

  // Steady tones by distance from their instant: forward from the last, backward from this one.
  private final double[] fadingOut = new double[REACH + 1];
  private final double[] fadingIn = new double[REACH + 1];

  private double fundamentalPhase;

  void add(Harmonics from, Harmonics to, float[] speech) {
    double w0 = from.fundamental();
    double w1 = to.fundamental();
    double advance = FRAME * (w0 + w1) / 2;
    fundamentalPhase = wrap(fundamentalPhase + advance);
    boolean steady = Math.abs(w1 - w0) < 0.1 * w1;
    double jitter = Math.PI * unvoicedShare(to);
    Arrays.fill(fadingOut, 0);
    Arrays.fill(fadingIn, 0);

    for (int l = 1; l <= Math.max(from.count(), to.count()); l++) {
      double phase = l * fundamentalPhase - DISPERSION * l * l;
      if (4 * l > to.count()) {
        phase += jitter * (2 * random.nextDouble() - 1);
      }
      phase = wrap(phase);
      if (from.voiced[l] && to.voiced[l] && l < FIRST_FADED && steady) {
        double frequency = l * w0 + wrap(phase - phases[l] - l * advance) / FRAME;
        double sweep = l * (w1 - w0) / FRAME;
        glide(2 * from.amplitude[l], 2 * to.amplitude[l], phases[l], frequency, sweep, speech);
      } else {
        if (from.voiced[l]) {
          tone(2 * from.amplitude[l], phases[l], l * w0, fadingOut);
        }
        if (to.voiced[l]) {
          tone(2 * to.amplitude[l], phase, -l * w1, fadingIn);
        }
      }
      phases[l] = phase;
    }
    speech[0] += (float) fadingOut[0];
    for (int n = 1; n < REACH; n++) {
      speech[n] += SynthesisWindow.at(n) * (float) fadingOut[n];
      speech[FRAME - n] += SynthesisWindow.at(n) * (float) fadingIn[n];
    }
  }

  /** Even and odd samples each have a recurrence, so that neither waits for the other. */
  private static void tone(double peak, double phase, double frequency, double[] sum) {
    double once = 2 * Math.cos(frequency);
    double twice = once * once - 2;
    double even = peak * Math.cos(phase);
    double odd = peak * Math.cos(phase + frequency);
    double lastOdd = once * even - odd;
    double lastEven = once * lastOdd - even;
    for (int n = 0; n < REACH; n += 2) {
      sum[n] += even;
      sum[n + 1] += odd;
      double nextEven = twice * even - lastEven;
      double nextOdd = twice * odd - lastOdd;
      lastEven = even;
      lastOdd = odd;
      even = nextEven;
      odd = nextOdd;
    }
  }

  /** A phasor turned by a step that itself turns by {@code sweep} each sample. */
  private static void glide(
      double fromPeak, double toPeak, double phase, double frequency, double sweep, float[] sum) {
    double re = Math.cos(phase);
    double im = Math.sin(phase);
    double stepRe = Math.cos(frequency + sweep / 2);
    double stepIm = Math.sin(frequency + sweep / 2);
    double sweepRe = Math.cos(sweep);
    double sweepIm = Math.sin(sweep);
    double peak = fromPeak;
    double growth = (toPeak - fromPeak) / FRAME;
    for (int n = 0; n < FRAME; n++) {
      sum[n] += (float) (peak * re);
      peak += growth;
      double nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
      double nextStepRe = stepRe * sweepRe - stepIm * sweepIm;
      stepIm = stepRe * sweepIm + stepIm * sweepRe;
      stepRe = nextStepRe;
    }
  }

  private static double unvoicedShare(Harmonics speech) {
    int unvoiced = 0;
    for (int l = 1; l <= speech.count(); l++) {
      unvoiced += speech.voiced[l] ? 0 : 1;
    }
    return (double) unvoiced / speech.count();
  }

  private static double wrap(double angle) {
    return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
  }
}
