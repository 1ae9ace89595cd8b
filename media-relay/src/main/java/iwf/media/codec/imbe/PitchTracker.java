package iwf.media.codec.imbe;

import java.util.Arrays;

/**
 * Picks each frame's pitch on the cheapest path through all earlier frames and the next one. A path
 * pays each frame's {@link Periodicity} error, and for every change of pitch.
 */
final class PitchTracker {
  /** For a change of pitch by a factor of e. */
  private static final double GLIDE_COST = 1;

  /** The most that any change costs, so that a new syllable or talker is followed at once. */
  private static final float JUMP_COST = 0.35f;

  /** For a period e times as long: whatever has one period also has twice that period. */
  private static final double LENGTH_COST = 0.06;

  /** The weight of the past, which would otherwise hold on to a wrong octave. */
  private static final float MEMORY = 0.75f;

  private static final float[] STEP = new float[Pitch.COUNT];
  private static final float[] BIAS = new float[Pitch.COUNT];

  static {
    for (int i = 1; i < Pitch.COUNT; i++) {
      STEP[i] = (float) (GLIDE_COST * Math.log(Pitch.period(i) / Pitch.period(i - 1)));
      BIAS[i] = (float) (LENGTH_COST * Math.log(Pitch.period(i) / Pitch.period(0)));
    }
  }

  // By the current frame's pitch: the cost of the best way there, its error, and the best way on.
  private final float[] behind = new float[Pitch.COUNT];
  private final float[] current = new float[Pitch.COUNT];
  private final float[] ahead = new float[Pitch.COUNT];

  private float error;

  PitchTracker() {
    Arrays.fill(current, 1);
  }

  /** Takes the next frame's errors, and returns the pitch index of the frame before it. */
  int advance(float[] next) {
    for (int i = 0; i < Pitch.COUNT; i++) {
      behind[i] = MEMORY * behind[i] + current[i] + BIAS[i];
      ahead[i] = next[i] + BIAS[i];
    }
    allowChange(ahead);
    int best = 0;
    for (int i = 1; i < Pitch.COUNT; i++) {
      if (behind[i] + ahead[i] < behind[best] + ahead[best]) {
        best = i;
      }
    }
    error = current[best];
    allowChange(behind);
    System.arraycopy(next, 0, current, 0, Pitch.COUNT);
    return best;
  }

  /** The periodicity error of the pitch last returned. */
  float error() {
    return error;
  }

  /** Makes each cost that of the best pitch to change from, counted from the least of all. */
  private static void allowChange(float[] costs) {
    for (int i = 1; i < Pitch.COUNT; i++) {
      costs[i] = lesser(costs[i], costs[i - 1] + STEP[i]);
    }
    float least = costs[Pitch.COUNT - 1];
    for (int i = Pitch.COUNT - 2; i >= 0; i--) {
      costs[i] = lesser(costs[i], costs[i + 1] + STEP[i + 1]);
      least = lesser(least, costs[i]);
    }
    for (int i = 0; i < Pitch.COUNT; i++) {
      costs[i] = lesser(costs[i] - least, JUMP_COST);
    }
  }

  /** Several times faster than {@link Math#min}, which minds NaN and negative zero. */
  private static float lesser(float a, float b) {
    return a < b ? a : b;
  }
}
