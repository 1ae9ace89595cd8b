package iwf.media.codec;

/** Test signals, a 20 ms frame at a time. */
final class Tones {
  private Tones() {}

  static short[] frame(int rate, double hertz, double amplitude, int index) {
    short[] samples = new short[rate / 50];
    for (int i = 0; i < samples.length; i++) {
      double seconds = (double) (index * samples.length + i) / rate;
      samples[i] = (short) Math.round(amplitude * Math.sin(2 * Math.PI * hertz * seconds));
    }
    return samples;
  }

  static int peak(short[] samples) {
    int peak = 0;
    for (short sample : samples) {
      peak = Math.max(peak, Math.abs(sample));
    }
    return peak;
  }

  static int largestDifference(short[] a, short[] b) {
    int largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]));
    }
    return largest;
  }
}
