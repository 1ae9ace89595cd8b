package iwf.media.codec.signal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealFftTest {
  @ParameterizedTest
  @ValueSource(ints = {8, 16, 256, 512, 1024})
  void matchesTheDefinitionAndInverts(int size) {
    Random random = new Random(size);
    float[] samples = new float[size];
    for (int n = 0; n < size; n++) {
      samples[n] = random.nextFloat() - 0.5f;
    }
    float[] re = new float[size / 2 + 1];
    float[] im = new float[size / 2 + 1];
    RealFft fft = new RealFft(size);
    fft.forward(samples, re, im);
    for (int k = 0; k <= size / 2; k++) {
      double sumRe = 0;
      double sumIm = 0;
      for (int n = 0; n < size; n++) {
        sumRe += samples[n] * Math.cos(2 * Math.PI * k * n / size);
        sumIm -= samples[n] * Math.sin(2 * Math.PI * k * n / size);
      }
      assertEquals(sumRe, re[k], 1e-4);
      assertEquals(sumIm, im[k], 1e-4);
    }
    float[] back = new float[size];
    fft.inverse(re, im, back);
    assertArrayEquals(samples, back, 1e-5f);
  }
}
