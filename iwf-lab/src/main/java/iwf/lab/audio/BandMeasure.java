package iwf.lab.audio;

import iwf.media.codec.signal.RealFft;
import java.time.Duration;
import java.util.Arrays;

/**
 * Whether speech came through a path that does not keep its waveform. It says nothing of how good
 * the speech sounds, or of its level.
 *
 * <p>Both sounds are cut, at 8 kHz, into 256-point Hann frames every 5 ms, and those into 12 bands
 * of 250 Hz from 187.5 Hz. They are aligned by their envelopes. All that was spoken is scored,
 * against silence where nothing was heard; what was heard before or after it is ignored.
 *
 * @param bands the correlation of the bands' log energies, floored 50 dB under their peak
 * @param envelope the correlation of the frames' amplitudes
 * @param delay how much later the speech stands in what was heard, to 5 ms; within 5 s either way
 */
public record BandMeasure(double bands, double envelope, Duration delay) {
  /** The band score from which speech counts as having come through. */
  public static final double PASS_MARK = 0.85;

  private static final int RATE = 8000;
  private static final int SIZE = 256;
  private static final int HOP = 40;
  private static final int BANDS = 12;
  private static final int FIRST_BIN = 6;
  private static final int BINS_PER_BAND = 8;
  private static final double FLOOR = 1e-5;
  private static final int SEARCH_HOPS = 5 * RATE / HOP;

  /** Silence scores 0. */
  public static BandMeasure of(Sound spoken, Sound heard) {
    double[] spokenBands = bandEnergies(spoken);
    double[] heardBands = bandEnergies(heard);
    double[] spokenEnvelope = envelopeOf(spokenBands);
    double[] heardEnvelope = envelopeOf(heardBands);

    int lag = 0;
    double best = 0;
    for (int hops = -SEARCH_HOPS; hops <= SEARCH_HOPS; hops++) {
      double score = correlation(spokenEnvelope, part(heardEnvelope, hops, spokenEnvelope.length));
      if (score > best) {
        best = score;
        lag = hops;
      }
    }
    double[] aligned = part(heardBands, lag * BANDS, spokenBands.length);
    return new BandMeasure(
        correlation(logs(spokenBands), logs(aligned)),
        best,
        Duration.ofMillis(1000L * lag * HOP / RATE));
  }

  public boolean passes() {
    return bands >= PASS_MARK;
  }

  /** Frame after frame, each of {@link #BANDS} values. */
  private static double[] bandEnergies(Sound sound) {
    short[] samples = sound.resample(RATE).samples();
    int frames = Math.max(0, Math.floorDiv(samples.length - SIZE, HOP) + 1);
    double[] energies = new double[frames * BANDS];
    float[] hann = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      hann[i] = (float) (0.5 - 0.5 * Math.cos(2 * Math.PI * i / SIZE));
    }
    RealFft fft = new RealFft(SIZE);
    float[] windowed = new float[SIZE];
    float[] re = new float[SIZE / 2 + 1];
    float[] im = new float[SIZE / 2 + 1];
    for (int frame = 0; frame < frames; frame++) {
      for (int i = 0; i < SIZE; i++) {
        windowed[i] = hann[i] * samples[frame * HOP + i];
      }
      fft.forward(windowed, re, im);
      for (int i = 0; i < BANDS * BINS_PER_BAND; i++) {
        int bin = FIRST_BIN + i;
        energies[frame * BANDS + i / BINS_PER_BAND] += re[bin] * re[bin] + im[bin] * im[bin];
      }
    }
    return energies;
  }

  private static double[] envelopeOf(double[] energies) {
    double[] envelope = new double[energies.length / BANDS];
    Arrays.setAll(
        envelope, i -> Math.sqrt(Arrays.stream(energies, i * BANDS, (i + 1) * BANDS).sum()));
    return envelope;
  }

  /** Relative to the floor, and so all 0 for silence. */
  private static double[] logs(double[] energies) {
    double floor = FLOOR * Arrays.stream(energies).max().orElse(0);
    return Arrays.stream(energies).map(e -> e > floor ? Math.log(e / floor) : 0).toArray();
  }

  /** With zeros where the part overhangs. */
  private static double[] part(double[] values, int from, int length) {
    double[] part = new double[length];
    for (int i = Math.max(0, -from); i < Math.min(length, values.length - from); i++) {
      part[i] = values[from + i];
    }
    return part;
  }

  /** Pearson's, or 0 where either side is constant. */
  private static double correlation(double[] a, double[] b) {
    double meanA = Arrays.stream(a).average().orElse(0);
    double meanB = Arrays.stream(b).average().orElse(0);
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      ab += (a[i] - meanA) * (b[i] - meanB);
      aa += (a[i] - meanA) * (a[i] - meanA);
      bb += (b[i] - meanB) * (b[i] - meanB);
    }
    return aa > 0 && bb > 0 ? ab / Math.sqrt(aa * bb) : 0;
  }
}
