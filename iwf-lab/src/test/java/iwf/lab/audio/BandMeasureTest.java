package iwf.lab.audio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BandMeasureTest {
  private final Sound spoken = Phrases.DONT_ENTER.sound();

  /** The expected figures come from a separate implementation of the measure. */
  @ParameterizedTest
  @CsvSource({"speech-after-imbe.wav,0.93,0.91", "speech-after-ambe2.wav,0.92,0.90"})
  void agreesWithKnownScores(String file, double bands, double envelope) throws IOException {
    BandMeasure measure =
        BandMeasure.of(
            Sound.readWav(Samples.path("lmr/speech-8k.wav")),
            Sound.readWav(Samples.path("lmr/" + file)));
    assertEquals(bands, measure.bands(), 0.01);
    assertEquals(envelope, measure.envelope(), 0.05);
    assertEquals(60, (double) measure.delay().toMillis(), 5);
  }

  @ParameterizedTest
  @EnumSource
  void reversedSpeechFails(Phrases phrase) {
    BandMeasure measure = BandMeasure.of(phrase.sound(), phrase.sound().reversedFrames());
    assertTrue(measure.bands() < 0.75, measure.toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 35, 2700, -20})
  void findsTheDelayAtAnyLevelAndRate(int millis) {
    Sound heard = spoken.slice(Duration.ofMillis(-millis), spoken.duration());
    BandMeasure measure = BandMeasure.of(spoken, heard.amplified(-12).resample(8000));
    assertEquals(Duration.ofMillis(millis), measure.delay());
    assertEquals(1, measure.bands(), 0.01);
  }

  @Test
  void missingWordsFail() {
    Duration half = spoken.duration().dividedBy(2);
    assertFalse(BandMeasure.of(spoken, spoken.slice(Duration.ZERO, half)).passes());
    assertFalse(BandMeasure.of(spoken, spoken.slice(half, spoken.duration())).passes());
    assertEquals(0, BandMeasure.of(spoken, Sound.of(8000, new short[0])).bands());
  }
}
