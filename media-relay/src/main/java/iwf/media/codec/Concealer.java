package iwf.media.codec;

/**
 * Hides lost frames of 8 kHz waveform speech by repeating the last pitch period, fading to silence
 * over 60 ms. It adds no delay, and leaves speech alone but for the first 4 ms after a loss.
 */
final class Concealer {
  private static final int FRAME = 160;
  private static final int SHORTEST_PERIOD = 40;
  private static final int LONGEST_PERIOD = 120;
  private static final int FADE = 3 * FRAME;
  private static final int BLEND = 32;

  private final short[] history = new short[2 * FRAME];
  private int period = LONGEST_PERIOD;

  /** Samples made up since the last good frame, up to {@link #FADE}. */
  private int invented;

  /** Takes note of a good frame, and blends it in if it ends a loss. */
  void arrived(short[] samples) {
    if (invented > 0) {
      for (int i = 0; i < BLEND; i++) {
        samples[i] = (short) ((samples[i] * i + next() * (BLEND - i)) / BLEND);
      }
      invented = 0;
    }
    System.arraycopy(history, FRAME, history, 0, FRAME);
    System.arraycopy(samples, 0, history, FRAME, FRAME);
  }

  void conceal(short[] samples) {
    if (invented == 0) {
      period = findPeriod();
    }
    for (int i = 0; i < FRAME; i++) {
      samples[i] = next();
    }
  }

  private short next() {
    int sample = history[history.length - period + invented % period] * (FADE - invented) / FADE;
    invented = Math.min(invented + 1, FADE);
    return (short) sample;
  }

  private int findPeriod() {
    int best = LONGEST_PERIOD;
    long least = Long.MAX_VALUE;
    for (int lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; lag++) {
      long distance = 0;
      for (int i = history.length - FRAME / 2; i < history.length; i++) {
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
