package iwf.media.codec.signal;

/**
 * Turns a stream down around its peaks, so that they keep their shape and stay under {@link
 * #CEILING}. It looks ahead only within the frame, and so adds no delay.
 */
public final class Limiter {
  /** 3.5 dB under full scale. */
  public static final int CEILING = 21_900;

  // How fast the gain may move, in nepers a frame: down 6 dB in 1 ms, and up 6 dB in 40 ms.
  private static final float ATTACK = 14;
  private static final float RELEASE = 0.35f;

  private float[] allowed = {};
  private float gain = 1;

  /** Rounds one 20 ms frame into {@code out}. */
  public void limit(float[] in, short[] out) {
    int length = in.length;
    if (allowed.length != length) {
      allowed = new float[length];
    }
    float attack = 1 + ATTACK / length;
    float ahead = 1;
    for (int i = length - 1; i >= 0; i--) {
      ahead = ahead * attack < 1 ? ahead * attack : 1;
      float size = Math.abs(in[i]);
      if (size * ahead > CEILING) {
        ahead = CEILING / size;
      }
      allowed[i] = ahead;
    }
    float release = 1 + RELEASE / length;
    for (int i = 0; i < length; i++) {
      gain = gain * release < allowed[i] ? gain * release : allowed[i];
      out[i] = (short) Math.rint(in[i] * gain);
    }
  }
}
