package iwf.media.codec.imbe;

import static iwf.media.codec.imbe.FrameLayout.FIRST_COEFFICIENT;
import static iwf.media.codec.imbe.FrameLayout.GAIN;

import java.util.Arrays;

/**
 * One stream's amplitudes, to and from the fields b2 to b(L+1).
 *
 * <p>The log2 amplitudes, less a prediction from the last frame, are cut into six blocks. Each
 * block gets a DCT, and the blocks' means get another. The first coefficient of that one is the
 * gain, b2; its others are b3 to b7; the rest of each block's follow from b8.
 */
final class AmplitudeQuantiser {
  private static final int BLOCKS = 6;
  private static final int LONGEST_BLOCK = 10;
  private static final double LN_2 = Math.log(2);

  private static final double[] GAINS = {
    -2.842205, -2.694235, -2.558260, -2.382850, -2.221042, -2.095574, -1.980845, -1.836058,
    -1.645556, -1.417658, -1.261301, -1.125631, -0.958207, -0.781591, -0.555837, -0.346976,
    -0.147249, 0.027755, 0.211495, 0.388380, 0.552873, 0.737223, 0.932197, 1.139032,
    1.320955, 1.483433, 1.648297, 1.801447, 1.942731, 2.118613, 2.321486, 2.504443,
    2.653909, 2.780654, 2.925355, 3.076390, 3.220825, 3.402869, 3.585096, 3.784606,
    3.955521, 4.155636, 4.314009, 4.444150, 4.577542, 4.735552, 4.909493, 5.085264,
    5.254767, 5.411894, 5.568094, 5.738523, 5.919215, 6.087701, 6.280685, 6.464201,
    6.647736, 6.834672, 7.022583, 7.211777, 7.471016, 7.738948, 8.124863, 8.695827,
  };

  /** By a field's width, in standard deviations. A field without bits stands for 0. */
  private static final double[] STEPS = {
    0, 1.2, 0.85, 0.65, 0.40, 0.28, 0.15, 0.08, 0.04, 0.02, 0.01
  };

  // Standard deviations, from each DCT's second coefficient on.
  private static final double[] OF_MEANS = {0.310, 0.201, 0.168, 0.145, 0.132};
  private static final double[] OF_BLOCK = {
    0.307, 0.241, 0.207, 0.190, 0.179, 0.173, 0.165, 0.170, 0.170
  };

  /** By length, coefficient and position. */
  private static final double[][][] COSINES = cosines();

  /** 54 dB. Deeper valleys are not heard, and would only overload the quantiser. */
  private static final double DEEPEST_VALLEY = 1.0 / 512;

  private static final double SMALLEST_AMPLITUDE = 0.01;

  /** The last frame's log2 amplitudes as a decoder has them, from index 1. Index 0 stays 0. */
  private final double[] previous = new double[Pitch.MAX_HARMONICS + 1];

  private int previousCount = 30;

  private final double[] predicted = new double[Pitch.MAX_HARMONICS + 1];
  private final double[] residual = new double[Pitch.MAX_HARMONICS + 1];
  private final double[] means = new double[BLOCKS];

  /** Fills the fields from b2 on, and leaves the amplitudes as a decoder will find them. */
  void encode(Harmonics speech, int[] fields) {
    int count = speech.count();
    double power = speech.power();
    double floor = SMALLEST_AMPLITUDE;
    for (int l = 1; l <= count; l++) {
      floor = Math.max(floor, DEEPEST_VALLEY * speech.amplitude[l]);
    }
    predict(count);
    for (int l = 1; l <= count; l++) {
      residual[l] = Math.log(Math.max(speech.amplitude[l], floor)) / LN_2 - predicted[l];
    }
    int field = FIRST_COEFFICIENT + BLOCKS - 1;
    for (int block = 0, start = 1; block < BLOCKS; block++) {
      int length = (count + block) / BLOCKS;
      means[block] = transform(residual, start, length, OF_BLOCK, count, fields, field);
      start += length;
      field += length - 1;
    }
    transform(means, 0, BLOCKS, OF_MEANS, count, fields, FIRST_COEFFICIENT);

    // The gain is chosen last, so that errors in the shape do not change the loudness.
    rebuild(0, fields, speech);
    fields[GAIN] = nearestGain(Math.log(power / speech.power()) / (2 * LN_2));
    rebuild(GAINS[fields[GAIN]], fields, speech);
    remember(count);
  }

  /** Fills the amplitudes of speech whose pitch is set. */
  void decode(int[] fields, Harmonics speech) {
    predict(speech.count());
    rebuild(GAINS[fields[GAIN]], fields, speech);
    remember(speech.count());
  }

  /** A share of the last frame's shape, stretched to this many harmonics. */
  private void predict(int count) {
    double sum = 0;
    for (int l = 1; l <= count; l++) {
      int below = l * previousCount / count;
      double beyond = (double) (l * previousCount % count) / count;
      double above = previous[Math.min(below + 1, previousCount)];
      predicted[l] = (1 - beyond) * previous[below] + beyond * above;
      sum += predicted[l];
    }
    double share = Math.max(0.4, Math.min(0.7, 0.03 * count - 0.05));
    for (int l = 1; l <= count; l++) {
      predicted[l] = share * (predicted[l] - sum / count);
    }
  }

  private void rebuild(double gain, int[] fields, Harmonics speech) {
    int count = speech.count();
    invert(gain, fields, FIRST_COEFFICIENT, count, OF_MEANS, means, 0, BLOCKS);
    int field = FIRST_COEFFICIENT + BLOCKS - 1;
    for (int block = 0, start = 1; block < BLOCKS; block++) {
      int length = (count + block) / BLOCKS;
      invert(means[block], fields, field, count, OF_BLOCK, residual, start, length);
      start += length;
      field += length - 1;
    }
    for (int l = 1; l <= count; l++) {
      speech.amplitude[l] = Math.exp(LN_2 * (residual[l] + predicted[l]));
    }
  }

  private void remember(int count) {
    for (int l = 1; l <= count; l++) {
      previous[l] = residual[l] + predicted[l];
    }
    previousCount = count;
  }

  /** Returns the mean of some values, and quantises their other coefficients into fields. */
  private static double transform(
      double[] values,
      int start,
      int length,
      double[] deviations,
      int harmonics,
      int[] fields,
      int firstField) {
    for (int k = 1; k < length; k++) {
      int width = FrameLayout.width(harmonics, firstField + k - 1);
      int levels = 1 << width;
      double steps = coefficient(values, start, length, k) / (STEPS[width] * deviations[k - 1]);
      fields[firstField + k - 1] =
          width == 0 ? 0 : Math.max(0, Math.min(levels - 1, (int) Math.floor(steps) + levels / 2));
    }
    return coefficient(values, start, length, 0);
  }

  /** Undoes {@link #transform}. */
  private static void invert(
      double mean,
      int[] fields,
      int firstField,
      int harmonics,
      double[] deviations,
      double[] values,
      int start,
      int length) {
    Arrays.fill(values, start, start + length, mean);
    for (int k = 1; k < length; k++) {
      int width = FrameLayout.width(harmonics, firstField + k - 1);
      double steps = fields[firstField + k - 1] - 0.5 * ((1 << width) - 1);
      double coefficient = steps * STEPS[width] * deviations[k - 1];
      for (int j = 0; j < length; j++) {
        values[start + j] += 2 * coefficient * COSINES[length][k][j];
      }
    }
  }

  private static double coefficient(double[] values, int start, int length, int k) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += values[start + j] * COSINES[length][k][j];
    }
    return sum / length;
  }

  private static int nearestGain(double gain) {
    int index = 0;
    while (index < GAINS.length - 1 && gain > (GAINS[index] + GAINS[index + 1]) / 2) {
      index++;
    }
    return index;
  }

  private static double[][][] cosines() {
    double[][][] cosines = new double[LONGEST_BLOCK + 1][][];
    for (int length = 1; length <= LONGEST_BLOCK; length++) {
      cosines[length] = new double[length][length];
      for (int k = 0; k < length; k++) {
        for (int j = 0; j < length; j++) {
          cosines[length][k][j] = Math.cos(Math.PI * k * (j + 0.5) / length);
        }
      }
    }
    return cosines;
  }
}
