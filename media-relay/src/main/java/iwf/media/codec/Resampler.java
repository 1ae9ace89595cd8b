package iwf.media.codec;

import iwf.media.codec.signal.Filters;
import java.time.Duration;

/**
 * Converts one stream between 8 and 16 kHz, a 20 ms frame at a time. The filter is flat to 3.4 kHz
 * and at least 60 dB down from 4.1 kHz.
 *
 * <p>Peaks between full-scale samples saturate, so a {@link Gain} is best applied first.
 */
public final class Resampler {
  private static final int NARROW = 8000;
  private static final int WIDE = 16000;

  /** In samples at 16 kHz. */
  private static final int DELAY = 48;

  private static final float[] LOW_PASS = Filters.lowPass(2 * DELAY + 1, 3750.0 / WIDE, 6.2);

  // Going up, every other input of the filter is zero, so each output meets half of the taps.
  private static final float[] ON_SAMPLE = everyOtherTap(0);
  private static final float[] BETWEEN_SAMPLES = everyOtherTap(1);

  private final int inLength;
  private final int outLength;

  /** The end of the last frame, then this frame. */
  private final float[] line;

  private Resampler(int fromRate, int toRate) {
    inLength = fromRate / 50;
    outLength = toRate / 50;
    line = new float[2 * DELAY * fromRate / WIDE + inLength];
  }

  /** Each rate is 8000 or 16000. Between equal rates, samples are copied. */
  public static Resampler between(int fromRate, int toRate) {
    if ((fromRate != NARROW && fromRate != WIDE) || (toRate != NARROW && toRate != WIDE)) {
      throw new IllegalArgumentException(
          "Rates must be 8000 or 16000, not " + fromRate + " and " + toRate);
    }
    return new Resampler(fromRate, toRate);
  }

  /** How far the output lags: 3 ms, or nothing between equal rates. */
  public Duration delay() {
    return inLength == outLength ? Duration.ZERO : Duration.ofMillis(1000L * DELAY / WIDE);
  }

  /** Reads one frame from {@code in}, and fills {@code out} with one. */
  public void convert(short[] in, short[] out) {
    if (in.length != inLength || out.length != outLength) {
      throw new IllegalArgumentException(
          "Converts %d samples to %d, not %d to %d"
              .formatted(inLength, outLength, in.length, out.length));
    }
    if (inLength == outLength) {
      System.arraycopy(in, 0, out, 0, inLength);
      return;
    }
    int kept = line.length - inLength;
    System.arraycopy(line, inLength, line, 0, kept);
    for (int i = 0; i < inLength; i++) {
      line[kept + i] = in[i];
    }
    if (outLength > inLength) {
      for (int i = 0; i < inLength; i++) {
        out[2 * i] = filter(ON_SAMPLE, i);
        out[2 * i + 1] = filter(BETWEEN_SAMPLES, i + 1);
      }
    } else {
      for (int i = 0; i < outLength; i++) {
        out[i] = filter(LOW_PASS, 2 * i);
      }
    }
  }

  private short filter(float[] taps, int start) {
    int sample = Math.round(Filters.dot(taps, 0, line, start, taps.length));
    return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample));
  }

  private static float[] everyOtherTap(int first) {
    float[] taps = new float[DELAY + 1 - first];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = 2 * LOW_PASS[first + 2 * i];
    }
    return taps;
  }
}
