package iwf.media.codec.imbe;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.signal.Limiter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImbeTest {
  private static final VoiceFrame LOST = VoiceFrame.lost(Codec.IMBE);

  private final Imbe imbe = new Imbe();
  private final Random random = new Random(1);

  @Test
  void findsEveryPitchOfAVowelWithoutItsFundamental() {
    for (int pitch = 0; pitch < Pitch.COUNT; pitch++) {
      double w = Pitch.fundamental(pitch);
      Harmonics found = read(encode(6, n -> vowel(w * n, w)).get(5));
      assertEquals(pitch, found.pitch());
      assertTrue(
          found.voiced[found.count() / 5] && found.voiced[found.count() / 2], "b0 = " + pitch);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {80, 120, 200, 300})
  void followsAWaveringPitchThroughNoiseAsLoudAsTheVoice(double hertz) {
    double w = 2 * Math.PI * hertz / 8000;
    double waver = 2 * Math.PI * 2 / 8000;
    IntToDoubleFunction voice = n -> vowel(w * (n + 0.1 * Math.sin(waver * n) / waver), w);
    double noise = rms(frame(5, voice));
    List<VoiceFrame> frames = encode(100, n -> voice.applyAsDouble(n) + noise * gaussian());
    for (int i = 4; i < frames.size(); i++) {
      int instant = (i + 1) * Imbe.FRAME - ImbeEncoder.DELAY;
      double expected = w * (1 + 0.1 * Math.cos(waver * instant));
      assertEquals(expected, read(frames.get(i)).fundamental(), 0.05 * expected, "frame " + i);
    }
  }

  @Test
  void followsALeapOfAnOctaveEitherWay() {
    IntToDoubleFunction fundamental = n -> Pitch.fundamental(n / 3200 == 1 ? 40 : 120);
    List<VoiceFrame> frames =
        encode(60, n -> vowel(n * fundamental.applyAsDouble(n), fundamental.applyAsDouble(n)));
    assertEquals(120, read(frames.get(19)).pitch());
    assertEquals(40, read(frames.get(23)).pitch());
    assertEquals(120, read(frames.get(43)).pitch());
  }

  @Test
  void noiseIsSeldomVoicedAndKeepsItsLevel() {
    List<VoiceFrame> frames = encode(200, n -> 2000 * gaussian());
    assertTrue(frames.stream().filter(frame -> read(frame).voicing() != 0).count() <= 10);
    assertEquals(2000, meanRms(decode(frames).subList(3, 200)), 220);
  }

  @Test
  void hissAboveAVowelIsSeldomVoiced() {
    double w = Pitch.fundamental(60);
    IntToDoubleFunction lowVowel =
        n -> 3000 * (Math.cos(w * n) + Math.cos(2 * w * n) + Math.cos(4 * w * n));
    List<VoiceFrame> frames = encode(50, n -> lowVowel.applyAsDouble(n) + 300 * gaussian());
    List<Harmonics> found = frames.stream().skip(3).map(ImbeTest::read).toList();
    assertTrue(found.stream().allMatch(speech -> speech.voiced[1] && speech.voiced[4]));
    // Of the six bands of hiss in each of 47 frames.
    assertTrue(found.stream().mapToInt(s -> Integer.bitCount(s.voicing() & 0x3f)).sum() <= 14);
  }

  @Test
  void theLastBitAlternates() {
    List<Integer> bits = encode(4, n -> 0).stream().map(frame -> frame.data()[10] & 1).toList();
    assertEquals(List.of(0, 1, 0, 1), bits);
  }

  @Test
  void digitalSilenceAndASteadyOffsetStaySilent() {
    assertTrue(meanRms(decode(encode(20, n -> 0))) < 4);
    assertTrue(meanRms(decode(encode(40, n -> 9000)).subList(20, 40)) < 4);
  }

  @Test
  void theSilenceFrameIsSilentAfterLoudSpeech() {
    List<short[]> heard = afterVowel(Collections.nCopies(5, imbe.silence()));
    assertTrue(rms(heard.get(1)) < 16, "" + rms(heard.get(1)));
    assertTrue(rms(heard.get(4)) < 16, "" + rms(heard.get(4)));
  }

  @Test
  void lostFramesRepeatThenMute() {
    List<short[]> heard = afterVowel(Collections.nCopies(6, LOST));
    assertTrue(rms(heard.get(0)) > rms(heard.get(2)));
    assertTrue(rms(heard.get(2)) > rms(heard.get(0)) / 3);
    assertArrayEquals(new short[160], heard.get(4));
    assertArrayEquals(new short[160], heard.get(5));
    assertArrayEquals(new short[160], decode(List.of(LOST)).get(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "d000000000000000000000",
        "ffffffffffffffffffffff",
        "75",
        "755fc0eef80200004e777c00"
      })
  void aBadFrameIsTreatedAsLost(String hex) {
    VoiceFrame bad = VoiceFrame.of(Codec.IMBE, HexFormat.of().parseHex(hex));
    assertArrayEquals(afterVowel(List.of(LOST)).get(0), afterVowel(List.of(bad)).get(0));
  }

  @Test
  void randomFramesNeitherBlastNorSpoilTheSpeechAfterThem() {
    List<VoiceFrame> frames = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      byte[] data = new byte[11];
      random.nextBytes(data);
      frames.add(VoiceFrame.of(Codec.IMBE, data));
    }
    frames.addAll(steadyVowel());
    List<short[]> heard = decode(frames);
    for (short[] samples : heard) {
      for (short sample : samples) {
        assertTrue(Math.abs(sample) <= Limiter.CEILING);
      }
    }
    assertTrue(meanRms(heard) < 32768 / 8.0, "" + meanRms(heard));
    double clean = rms(decode(steadyVowel()).get(19));
    assertEquals(clean, rms(heard.get(heard.size() - 1)), 0.1 * clean);
  }

  /** Harmonics from 250 Hz up, with a strong formant at 700 Hz and a weaker one at 1800 Hz. */
  private static double vowel(double phase, double w) {
    double sum = 0;
    for (int l = 2; l * w < 2.9; l++) {
      double hertz = l * w * 8000 / (2 * Math.PI);
      double size =
          1 / Math.hypot(1, (hertz - 700) / 60) + 0.3 / Math.hypot(1, (hertz - 1800) / 90);
      sum += hertz < 250 ? 0 : 3000 * size * Math.cos(l * phase + l * l);
    }
    return sum;
  }

  private double gaussian() {
    return random.nextGaussian();
  }

  private List<VoiceFrame> steadyVowel() {
    double w = 2 * Math.PI / 53.3;
    return encode(20, n -> vowel(w * n, w));
  }

  private List<short[]> afterVowel(List<VoiceFrame> then) {
    List<VoiceFrame> frames = steadyVowel();
    frames.addAll(then);
    return decode(frames).subList(20, frames.size());
  }

  private List<VoiceFrame> encode(int count, IntToDoubleFunction signal) {
    Vocoder.Encoder encoder = imbe.newEncoder();
    List<VoiceFrame> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      frames.add(encoder.encode(frame(i, signal)));
    }
    return frames;
  }

  private List<short[]> decode(List<VoiceFrame> frames) {
    Vocoder.Decoder decoder = imbe.newDecoder();
    List<short[]> heard = new ArrayList<>();
    for (VoiceFrame frame : frames) {
      short[] samples = new short[Imbe.FRAME];
      Arrays.fill(samples, (short) 1234);
      decoder.decode(frame, samples);
      heard.add(samples);
    }
    return heard;
  }

  private static short[] frame(int index, IntToDoubleFunction signal) {
    short[] samples = new short[Imbe.FRAME];
    for (int n = 0; n < samples.length; n++) {
      samples[n] = (short) signal.applyAsDouble(index * Imbe.FRAME + n);
    }
    return samples;
  }

  private static Harmonics read(VoiceFrame frame) {
    int[] fields = new int[FrameLayout.MAX_FIELDS];
    assertTrue(FrameLayout.unpack(frame.data(), fields));
    Harmonics speech = new Harmonics();
    speech.reset(fields[FrameLayout.PITCH]);
    speech.setVoicing(fields[FrameLayout.VOICING]);
    return speech;
  }

  private static double meanRms(List<short[]> frames) {
    return Math.sqrt(frames.stream().mapToDouble(f -> rms(f) * rms(f)).average().orElseThrow());
  }

  private static double rms(short[] samples) {
    double energy = 0;
    for (short sample : samples) {
      energy += (double) sample * sample;
    }
    return Math.sqrt(energy / samples.length);
  }
}
