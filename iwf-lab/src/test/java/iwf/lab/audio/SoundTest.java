package iwf.lab.audio;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SoundTest {
  private final Sound sound = Phrases.RESPONDING.sound();

  @Test
  void survivesAWavFile(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("heard.wav");
    sound.writeWav(file);
    assertEquals(16000, Sound.readWav(file).rate());
    assertArrayEquals(sound.samples(), Sound.readWav(file).samples());

    Files.writeString(file, "not audio ".repeat(20));
    String message = assertThrows(IOException.class, () -> Sound.readWav(file)).getMessage();
    assertEquals(file + " is not a WAV file", message);
  }

  @Test
  void noiseHasTheAskedRatio() {
    assertEquals(sound.levelDbfs() + 3.01, sound.withNoise(0, 1).levelDbfs(), 0.1);
  }

  @Test
  void resamplingKeepsTheLength() {
    assertEquals(sound.duration(), sound.resample(8000).duration());
    assertEquals(sound.duration(), sound.resample(8000).resample(16000).duration());
  }

  @Test
  void countsClipping() {
    assertEquals(2, Sound.of(8000, new short[] {0, 32767, -32768, 32000}).clippedSamples());
  }

  @ParameterizedTest
  @EnumSource
  void phrasesHaveSpeechAtBothEnds(Phrases phrase) {
    Sound said = phrase.sound();
    Duration edge = Duration.ofMillis(100);
    assertEquals(-22, said.levelDbfs(), 0.1);
    assertTrue(said.slice(Duration.ZERO, edge).levelDbfs() > -50);
    assertTrue(said.slice(said.duration().minus(edge), said.duration()).levelDbfs() > -50);
  }
}
