package iwf.lab.audio;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Samples;
import iwf.media.codec.AmrWb;
import iwf.media.codec.Gain;
import iwf.media.codec.imbe.Imbe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Synthetic and human speech through the chains of codecs that the gateway builds. */
class SpeechThroughCodecsTest {
  private static final Path RECORDINGS = Path.of("/usr/share/pocketsphinx/test/data");
  private static final String TEXT = "Don't shoot. Engine five has smoke on the second floor";
  private static final Vocoder IMBE = new Imbe();
  private static final Vocoder AMR_WB = AmrWb.load();

  @TempDir static Path folder;

  static List<Named<Sound>> voices() throws IOException, InterruptedException {
    List<Named<Sound>> voices = new ArrayList<>();
    for (String voice : List.of("kal", "kal16", "rms", "awb", "slt")) {
      Path file = folder.resolve(voice + ".wav");
      if (!Files.exists(file)) {
        var flite = new ProcessBuilder("flite", "-voice", voice, "-t", TEXT, "-o", file.toString());
        assertEquals(0, flite.start().waitFor());
      }
      voices.add(Named.of(voice, Sound.readWav(file)));
    }
    for (String name :
        List.of("cards/005.wav", "librivox/sense_and_sensibility_01_austen_64kb-0880.wav")) {
      voices.add(Named.of(name, Sound.readWav(RECORDINGS.resolve(name))));
    }
    for (String name : List.of("goforward.raw", "numbers.raw")) {
      voices.add(Named.of(name, Sound.ofPcm(16000, Files.readAllBytes(RECORDINGS.resolve(name)))));
    }
    return voices;
  }

  @Test
  void decodesAnotherEncodersSpeech() throws IOException {
    byte[] stream = Files.readAllBytes(Samples.path("lmr/speech.imbe"));
    List<VoiceFrame> frames = new ArrayList<>();
    for (int at = 0; at < stream.length; at += 11) {
      frames.add(VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(stream, at, at + 11)));
    }
    Sound spoken = Sound.readWav(Samples.path("lmr/speech-8k.wav"));
    assertCameThrough(spoken, Sound.decode(IMBE, frames), 0.93, 1.5);
  }

  @ParameterizedTest
  @MethodSource("voices")
  void imbeKeepsTheLevelAndReportsItsDelay(Sound spoken) {
    Sound heard = through(spoken, IMBE);
    Duration delay = assertCameThrough(spoken, heard, 0.94, 1).delay();
    Duration reported = IMBE.encoderDelay().plus(IMBE.decoderDelay());
    assertTrue(delay.minus(reported).abs().toMillis() < 5, delay.toString());
    assertFalse(BandMeasure.of(spoken, heard.reversedFrames()).passes());
  }

  @ParameterizedTest
  @MethodSource("voices")
  void survivesBothCodecsInEitherOrder(Sound spoken) {
    assertCameThrough(spoken, through(spoken, IMBE, AMR_WB), 0.93, 2);
    assertCameThrough(spoken, through(spoken, AMR_WB, IMBE), 0.93, 2);
  }

  @ParameterizedTest
  @MethodSource("voices")
  void survivesBothCodecsInNoise(Sound clean) {
    Sound spoken = clean.withNoise(15, 1);
    assertCameThrough(spoken, through(spoken, IMBE, AMR_WB), 0.88, 2);
    assertCameThrough(spoken, through(spoken, AMR_WB, IMBE), 0.88, 2);
  }

  @ParameterizedTest
  @MethodSource("voices")
  void speechThatPeaksAtFullScaleLeavesUnclipped(Sound quiet) {
    Sound spoken = quiet.amplified(-quiet.peakDbfs());
    Sound narrow = spoken.resample(8000);
    assertCameThrough(spoken, through(narrow, AMR_WB), 0.95, 3);
    assertCameThrough(spoken, through(narrow, IMBE, AMR_WB), 0.93, 3);
    assertCameThrough(spoken, through(spoken, AMR_WB, IMBE), 0.93, 3);
  }

  @ParameterizedTest
  @MethodSource("voices")
  void imbeRidesOutOneLossInTen(Sound spoken) {
    List<VoiceFrame> frames = new ArrayList<>(spoken.encode(IMBE));
    for (int i = 5; i < frames.size(); i += 10) {
      frames.set(i, VoiceFrame.lost(Codec.IMBE));
    }
    assertCameThrough(spoken, Sound.decode(IMBE, frames), 0.9, 2);
  }

  @Test
  void aTransmissionOfPureVowelKeepsBothItsEnds() {
    Sound spoken = Phrases.DONT_ENTER.sound().slice(Duration.ofMillis(80), Duration.ofMillis(200));
    for (Vocoder vocoder : List.of(IMBE, AMR_WB)) {
      Duration delay = vocoder.encoderDelay().plus(vocoder.decoderDelay());
      Sound heard = through(spoken, vocoder).slice(delay, delay.plus(spoken.duration()));
      for (int start : new int[] {0, 100}) {
        Duration from = Duration.ofMillis(start);
        Duration to = from.plusMillis(20);
        assertEquals(spoken.slice(from, to).levelDbfs(), heard.slice(from, to).levelDbfs(), 4);
      }
    }
  }

  /** With a limiter before each encoder, as in the gateway. */
  private static Sound through(Sound spoken, Vocoder... chain) {
    Sound sound = spoken;
    for (Vocoder vocoder : chain) {
      List<short[]> frames = sound.frames();
      frames.forEach(new Gain(0)::apply);
      sound = Sound.decode(vocoder, Sound.ofFrames(sound.rate(), frames).encode(vocoder));
    }
    return sound;
  }

  private static BandMeasure assertCameThrough(
      Sound spoken, Sound heard, double bands, double decibels) {
    BandMeasure measure = BandMeasure.of(spoken, heard);
    assertTrue(measure.bands() >= bands, measure.toString());
    Sound aligned = heard.slice(measure.delay(), measure.delay().plus(spoken.duration()));
    assertEquals(spoken.resample(8000).levelDbfs(), aligned.levelDbfs(), decibels);
    assertEquals(0, heard.clippedSamples());
    return measure;
  }
}
