package iwf.media.codec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Programs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaveformVocoderTest {
  @ParameterizedTest
  @ValueSource(strings = {"mulaw", "alaw"})
  void g711AgreesWithFfmpegOnEveryCode(String law, @TempDir Path folder) throws Exception {
    Vocoder vocoder = law.equals("mulaw") ? G711.MU_LAW : G711.A_LAW;
    byte[] codes = new byte[320];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (byte) i;
    }
    Files.write(folder.resolve("codes"), codes);
    ByteBuffer theirs =
        ByteBuffer.wrap(Programs.runLine(folder, "ffmpeg -f " + law + " -i codes -f s16le -"))
            .order(ByteOrder.LITTLE_ENDIAN);

    for (int at = 0; at < codes.length; at += 160) {
      short[] expected = new short[160];
      for (int i = 0; i < 160; i++) {
        expected[i] = theirs.getShort();
      }
      VoiceFrame frame = VoiceFrame.of(vocoder.codec(), Arrays.copyOfRange(codes, at, at + 160));
      assertArrayEquals(expected, decode(vocoder, frame));
      assertArrayEquals(expected, decode(vocoder, vocoder.newEncoder().encode(expected)));
    }
  }

  @Test
  void g711KeepsEverySampleWithinHalfAStep() {
    for (Vocoder law : new Vocoder[] {G711.MU_LAW, G711.A_LAW}) {
      for (int first = Short.MIN_VALUE; first <= Short.MAX_VALUE; first += 160) {
        short[] in = new short[160];
        for (int i = 0; i < 160; i++) {
          in[i] = (short) (first + i);
        }
        short[] out = decode(law, law.newEncoder().encode(in));
        for (int i = 0; i < 160; i++) {
          assertEquals(in[i], out[i], 8 + Math.abs(in[i]) / 32.0);
        }
      }
      assertTrue(Tones.peak(decode(law, law.silence())) <= 8);
    }
  }

  @Test
  void linearPcmIsLittleEndian() {
    short[] samples = Tones.frame(8000, 440, 30_000, 0);
    samples[0] = 0x1280;
    VoiceFrame frame = LinearPcm.NARROW.newEncoder().encode(samples);
    assertArrayEquals(new byte[] {(byte) 0x80, 0x12}, Arrays.copyOf(frame.data(), 2));
    assertArrayEquals(samples, decode(LinearPcm.NARROW, frame));
  }

  @Test
  void aLossContinuesThePitchAndFadesOut() {
    Vocoder pcm = LinearPcm.NARROW;
    Vocoder.Decoder decoder = pcm.newDecoder();
    double hertz = 8000.0 / 70;
    short[] out = new short[160];
    for (int i = 0; i < 2; i++) {
      decoder.decode(pcm.newEncoder().encode(Tones.frame(8000, hertz, 9000, i)), out);
    }
    decoder.decode(VoiceFrame.lost(Codec.PCM_8K), out);
    assertTrue(Tones.largestDifference(Tones.frame(8000, hertz, 9000, 2), out) <= 3000);

    for (int i = 0; i < 3; i++) {
      decoder.decode(VoiceFrame.of(Codec.PCM_8K, new byte[] {1, 2, 3}), out);
    }
    assertEquals(0, Tones.peak(out));

    short[] back = Tones.frame(8000, hertz, 9000, 6);
    decoder.decode(pcm.newEncoder().encode(back), out);
    assertEquals(0, out[0]);
    assertArrayEquals(Arrays.copyOfRange(back, 32, 160), Arrays.copyOfRange(out, 32, 160));
  }

  private static short[] decode(Vocoder vocoder, VoiceFrame frame) {
    short[] samples = new short[160];
    vocoder.newDecoder().decode(frame, samples);
    return samples;
  }
}
