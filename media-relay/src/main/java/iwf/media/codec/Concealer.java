package iwf.media.codec;

/**
 * Hides lost frames of waveform speech by repeating the last pitch period, fading to silence over
 * 60 ms. It adds no delay, and leaves speech alone but for the first 4 ms after a loss.
 */
final class Concealer {
  private final int frame;
  private final int shortestPeriod;
  private final int longestPeriod;
  private final int fade;
  private final int blend;
  private final short[] history;
  private int period;

  /** Samples made up since the last good frame, up to {@link #fade}. */
  private int invented;

  Concealer(int samplesPerFrame) {
    frame = samplesPerFrame;
    shortestPeriod = frame / 4;
    longestPeriod = 3 * frame / 4;
    fade = 3 * frame;
    blend = frame / 5;
    history = new short[2 * frame];
    period = longestPeriod;
  }

  /** Takes note of a good frame, and blends it in if it ends a loss. */
  void arrived(short[] samples) {
    if (invented > 0) {
      for (int i = 0; i < blend; i++) {
        samples[i] = (short) ((samples[i] * i + next() * (blend - i)) / blend);
      }
      invented = 0;
    }
    System.arraycopy(history, frame, history, 0, frame);
    System.arraycopy(samples, 0, history, frame, frame);
  }

  void conceal(short[] samples) {
    if (invented == 0) {
      period = findPeriod();
    }
    for (int i = 0; i < frame; i++) {
      samples[i] = next();
    }
  }

  private short next() {
    int sample = history[history.length - period + invented % period] * (fade - invented) / fade;
    invented = Math.min(invented + 1, fade);
    return (short) sample;
  }

  private int findPeriod() {
    int best = longestPeriod;
    long least = Long.MAX_VALUE;
    for (int lag = shortestPeriod; lag <= longestPeriod; lag++) {
      long distance = 0;
      for (int i = history.length - frame / 2; i < history.length; i++) {
        long difference = (long) history[i] - history[i - lag];
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        best = lag;
      }
    }
    return best;
  }
}
