package iwf.media.codec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplerTest {
  @ParameterizedTest
  @CsvSource({
    "8000,16000,110", "8000,16000,1030", "8000,16000,3400",
    "16000,8000,110", "16000,8000,1030", "16000,8000,3400"
  })
  void aToneComesOutUnchangedThreeMillisecondsLater(int from, int to, int hertz) {
    short[] out = thirdFrame(from, to, hertz);
    short[] expected = new short[out.length];
    for (int i = 0; i < out.length; i++) {
      expected[i] = (short) (20_000 * Math.sin(2 * Math.PI * hertz * (0.037 + (double) i / to)));
    }
    assertTrue(Tones.largestDifference(expected, out) < 30);
    assertEquals(Duration.ofMillis(3), Resampler.between(from, to).delay());
  }

  @ParameterizedTest
  @ValueSource(ints = {4100, 4200, 4600, 6000, 7900})
  void whatWouldAliasIsSixtyDecibelsDown(int hertz) {
    assertTrue(Tones.peak(thirdFrame(16000, 8000, hertz)) <= 20);
  }

  @Test
  void equalRatesCopy() {
    assertArrayEquals(Tones.frame(8000, 3900, 20_000, 2), thirdFrame(8000, 8000, 3900));
  }

  @Test
  void overshootSaturatesAndDoesNotWrap() {
    short[] step = new short[160];
    Arrays.fill(step, Short.MAX_VALUE);
    short[] out = new short[320];
    Resampler.between(8000, 16000).convert(step, out);
    for (int i = 48; i < out.length; i++) {
      assertTrue(out[i] > 28_000, "sample " + i);
    }
  }

  @Test
  void refusesOtherRatesAndLengths() {
    assertThrows(IllegalArgumentException.class, () -> Resampler.between(8000, 48000));
    assertThrows(
        IllegalArgumentException.class,
        () -> Resampler.between(8000, 16000).convert(new short[160], new short[160]));
  }

  private static short[] thirdFrame(int from, int to, int hertz) {
    Resampler resampler = Resampler.between(from, to);
    short[] out = new short[to / 50];
    for (int i = 0; i < 3; i++) {
      resampler.convert(Tones.frame(from, hertz, 20_000, i), out);
    }
    return out;
  }
}
