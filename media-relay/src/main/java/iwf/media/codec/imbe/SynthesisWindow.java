package iwf.media.codec.imbe;

/** The trapezium under which one instant's sound fades into the next. */
final class SynthesisWindow {
  /** It is zero from this many samples either side of its centre. */
  static final int REACH = 105;

  private static final float SLOPE = 50;
  private static final float[] VALUES = new float[Imbe.FRAME + 1];

  static {
    for (int n = 0; n < REACH; n++) {
      VALUES[n] = Math.min(1, (REACH - n) / SLOPE);
    }
  }

  private SynthesisWindow() {}

  /** At a distance of 0 to 160 samples from its centre. */
  static float at(int distance) {
    return VALUES[distance];
  }
}
