package iwf.media.codec.imbe;

/** What follows from a frame's pitch index, b0. */
final class Pitch {
  /** Indexes from here up mark a frame as invalid. */
  static final int COUNT = 208;

  static final int MIN_HARMONICS = 9;
  static final int MAX_HARMONICS = 56;
  static final int MAX_BANDS = 12;

  private Pitch() {}

  /** In samples: 19.75 to 123.25. */
  static double period(int index) {
    return (index + 39.5) / 2;
  }

  /** The valid index nearest to a period. */
  static int index(double period) {
    return (int) Math.max(0, Math.min(COUNT - 1, Math.round(2 * period - 39.5)));
  }

  /** In radians a sample. */
  static double fundamental(int index) {
    return 2 * Math.PI / period(index);
  }

  /** L. */
  static int harmonics(int index) {
    return (int) (0.9254 * (int) (period(index) / 2 + 0.25));
  }

  /** The voicing band of a harmonic, both counted from 1. That of the last harmonic is K. */
  static int band(int harmonic) {
    return Math.min(MAX_BANDS, (harmonic + 2) / 3);
  }
}
