package iwf.media.echo;

import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/** For samples, which come back delayed, at another level and with noise, but in the same shape. */
final class WaveMemory implements Memory {
  /** It works at 4 kHz, which holds most of the energy of speech. */
  private static final int SAMPLES = 80;

  /** 200 ms. Two voices can be alike for a vowel, but not for so long. */
  private static final int PROBE = 10;

  private static final double ALIKE = 0.8;

  /** A frame's RMS, about -44 dBFS. */
  private static final double AUDIBLE = 200;

  private final Vocoder vocoder;
  private final Deque<VoiceFrame> sent = new ArrayDeque<>();

  WaveMemory(Vocoder vocoder) {
    this.vocoder = vocoder;
  }

  @Override
  public void sent(VoiceFrame frame) {
    if (sent.size() == FRAMES + PROBE) {
      sent.remove();
    }
    sent.add(frame);
  }

  @Override
  public void forget() {
    sent.clear();
  }

  @Override
  public Verdict judge(List<VoiceFrame> received, boolean ended) {
    float[] all = samples(received, 0);
    int onset = 0;
    while (onset < all.length && energy(all, onset, SAMPLES) < AUDIBLE * AUDIBLE * SAMPLES) {
      onset += SAMPLES;
    }
    if (all.length - onset < (ended ? PROBE / 2 : PROBE) * SAMPLES) {
      return Verdict.UNSURE;
    }
    float[] probe = Arrays.copyOfRange(all, onset, all.length);
    return likeness(probe, samples(sent, probe.length)) >= ALIKE ? Verdict.OURS : Verdict.OTHER;
  }

  /** The highest normalised correlation at any delay, of either sign. */
  private static double likeness(float[] probe, float[] past) {
    double own = energy(probe, 0, probe.length);
    double window = energy(past, 0, probe.length);
    double best = 0;
    for (int at = 0; at + probe.length < past.length; at++) {
      float sum = 0;
      for (int i = 0; i < probe.length; i++) {
        sum += probe[i] * past[at + i];
      }
      best = Math.max(best, (double) sum * sum / (own * (window + probe.length)));
      window += energy(past, at + probe.length, 1) - energy(past, at, 1);
    }
    return Math.sqrt(best);
  }

  private static double energy(float[] samples, int from, int count) {
    double sum = 0;
    for (int i = from; i < from + count; i++) {
      sum += (double) samples[i] * samples[i];
    }
    return sum;
  }

  /** {@code padding} samples of silence follow. */
  private float[] samples(Collection<VoiceFrame> frames, int padding) {
    short[] frame = new short[vocoder.codec().samplesPerFrame()];
    int step = frame.length / SAMPLES;
    float[] all = new float[frames.size() * SAMPLES + padding];
    int start = 0;
    try (Vocoder.Decoder decoder = vocoder.newDecoder()) {
      for (VoiceFrame next : frames) {
        decoder.decode(next, frame);
        for (int i = 0; i < frame.length; i++) {
          all[start + i / step] += (float) frame[i] / step;
        }
        start += SAMPLES;
      }
    }
    return all;
  }
}
