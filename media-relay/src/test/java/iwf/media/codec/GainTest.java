package iwf.media.codec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.media.codec.signal.Limiter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GainTest {
  @ParameterizedTest
  @CsvSource({"6,19953", "-20,1000", "0,10000"})
  void scalesByItsDecibels(double decibels, int peak) {
    short[] samples = Tones.frame(8000, 500, 10_000, 0);
    new Gain(decibels).apply(samples);
    assertEquals(peak, Tones.peak(samples));
  }

  @Test
  void aToneDrivenFarPastFullScaleKeepsItsShape() {
    Gain gain = new Gain(20);
    short[] samples = {};
    for (int i = 0; i < 3; i++) {
      samples = Tones.frame(16000, 500, 32_767, i);
      gain.apply(samples);
      assertEquals(Limiter.CEILING, Tones.peak(samples));
    }
    assertTrue(Tones.largestDifference(Tones.frame(16000, 500, Limiter.CEILING, 2), samples) < 400);
  }

  @Test
  void speechIsUntouchedAgainSoonAfterAPeak() {
    Gain gain = new Gain(0);
    gain.apply(Tones.frame(8000, 500, 32_767, 0));
    gain.apply(new short[160]);
    gain.apply(new short[160]);
    short[] samples = Tones.frame(8000, 310, 21_000, 0);
    gain.apply(samples);
    assertArrayEquals(Tones.frame(8000, 310, 21_000, 0), samples);
  }

  @Test
  void refusesAbsurdGains() {
    assertThrows(IllegalArgumentException.class, () -> new Gain(Double.NaN));
    assertThrows(IllegalArgumentException.class, () -> new Gain(61));
  }
}
