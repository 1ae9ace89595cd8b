package iwf.media.mcptt;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.media.Tone;
import iwf.lmr.api.Codec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gateway's own sounds, through each radio codec. */
class ToneTest {
  private final Bench bench = new Bench();

  @ParameterizedTest
  @CsvSource({"ALERT, 60, true", "ALERT, 60, false", "REFUSAL, 25, true", "REFUSAL, 25, false"})
  void aToneIsPlayedWholeAtTheLevelOfLoudSpeech(Tone tone, int frames, boolean digital) {
    Bench.Radio radio = bench.new Radio(digital ? Codec.IMBE : Codec.PCM_8K, 0, 0);
    bench.play(radio.line.tone(tone), radio.line);
    bench.pass(2000);
    assertEquals(1, bench.drained);
    assertEquals(
        (double) frames,
        (double) Bench.levels(radio.heard).stream().filter(level -> Math.abs(level) < 6).count(),
        2);
  }
}
