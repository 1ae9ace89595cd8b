package iwf.media.codec;

import iwf.media.codec.signal.Limiter;

/**
 * Sets the level of one stream and keeps its peaks 3.5 dB under full scale, which leaves a
 * resampler and the far decoder room to overshoot. At 0 dB, speech with lower peaks passes
 * unchanged.
 */
public final class Gain {
  private static final int MAX_DECIBELS = 60;

  private final float factor;
  private final Limiter limiter = new Limiter();
  private float[] scaled = {};

  /** From -60 to 60 dB. */
  public Gain(double decibels) {
    if (Double.isNaN(decibels) || Math.abs(decibels) > MAX_DECIBELS) {
      throw new IllegalArgumentException("A gain is -60 to 60 dB, not " + decibels);
    }
    factor = (float) Math.pow(10, decibels / 20);
  }

  /** Changes one 20 ms frame in place, without delay. */
  public void apply(short[] samples) {
    if (scaled.length != samples.length) {
      scaled = new float[samples.length];
    }
    for (int i = 0; i < samples.length; i++) {
      scaled[i] = factor * samples[i];
    }
    limiter.limit(scaled, samples);
  }
}
