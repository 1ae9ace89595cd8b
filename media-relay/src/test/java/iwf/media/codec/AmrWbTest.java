package iwf.media.codec;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmrWbTest {
  private final AmrWb amrWb = AmrWb.load();

  @ParameterizedTest
  @CsvSource({
    "iwf.amrwb.encoder,libnot-installed.so.0",
    "iwf.amrwb.decoder,libnot-installed.so.0",
    "iwf.amrwb.decoder,libvo-amrwbenc.so.0"
  })
  void aMissingOrWrongLibraryNamesThePackages(String property, String library) {
    System.setProperty(property, library);
    try {
      String message = assertThrows(MissingCodecException.class, Vocoders::builtIn).getMessage();
      assertTrue(message.contains(library), message);
      assertTrue(message.contains("install libvo-amrwbenc0 libopencore-amrwb0"), message);
    } finally {
      System.clearProperty(property);
    }
  }

  @Test
  void vocodersAreFoundByTheirCodec() {
    Vocoders vocoders = Vocoders.builtIn();
    for (Codec codec : List.of(Codec.AMR_WB, Codec.IMBE, Codec.PCM_8K, Codec.PCMU, Codec.PCMA)) {
      assertEquals(codec, vocoders.find(codec).orElseThrow().codec());
    }
    assertEquals(Optional.empty(), vocoders.find(new Codec("AMBE+2", 8000)));
  }

  @ParameterizedTest
  @CsvSource({"0,18", "1,24", "2,33", "3,37", "4,41", "5,47", "6,51", "7,59", "8,61"})
  void everyModeCarriesATone(int mode, int bytes) {
    List<VoiceFrame> frames = tone(mode);
    assertEquals(bytes, frames.get(0).data().length);
    assertEquals(mode, AmrWbPayload.frameType(frames.get(0)));
    assertEquals(20_000, Tones.peak(lastHeard(frames)), 4000);
  }

  @Test
  void theCallersSamplesAreNotChanged() {
    short[] samples = Tones.frame(16000, 440, 9000, 0);
    try (Vocoder.Encoder encoder = amrWb.newEncoder()) {
      assertEquals(2, AmrWbPayload.frameType(encoder.encode(samples)));
    }
    assertArrayEquals(Tones.frame(16000, 440, 9000, 0), samples);
  }

  @Test
  void damagedAndMalformedFramesAreConcealedLikeLostOnes() {
    short[] concealed = afterTone(2, List.of(VoiceFrame.lost(Codec.AMR_WB)));
    assertTrue(Tones.peak(concealed) > 5000);

    byte[] good = tone(2).get(3).data();
    byte[] damaged = good.clone();
    damaged[0] &= ~4;
    byte[] reserved = {12 << 3 | 4};
    for (byte[] bad : List.of(damaged, reserved, Arrays.copyOf(good, 9), Arrays.copyOf(good, 99))) {
      assertArrayEquals(concealed, afterTone(2, List.of(VoiceFrame.of(Codec.AMR_WB, bad))));
    }
  }

  @Test
  void aLongLossFadesOut() {
    for (VoiceFrame gap : List.of(VoiceFrame.lost(Codec.AMR_WB), AmrWbPayload.NO_DATA_FRAME)) {
      assertTrue(Tones.peak(afterTone(2, Collections.nCopies(25, gap))) < 200);
    }
  }

  @Test
  void comfortNoiseGoesOnThroughNoDataUntilSilence() {
    // What vo-amrwbenc sends, with DTX on, for white noise with an RMS of 100.
    VoiceFrame sid = VoiceFrame.of(Codec.AMR_WB, HexFormat.of().parseHex("4cffffbdb8d2"));
    List<VoiceFrame> pause = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      pause.add(i % 8 == 0 ? sid : AmrWbPayload.NO_DATA_FRAME);
    }
    int peak = Tones.peak(afterTone(2, pause));
    assertTrue(peak > 80 && peak < 600, "peak " + peak);

    pause.addAll(Collections.nCopies(3, amrWb.silence()));
    assertTrue(Tones.peak(afterTone(2, pause)) <= 32);
  }

  @Test
  void silenceIsSilentWhateverCameBefore() {
    VoiceFrame silence = amrWb.silence();
    VoiceFrame lost = VoiceFrame.lost(Codec.AMR_WB);
    assertTrue(Tones.peak(lastHeard(List.of(silence))) <= 16);
    for (int mode = 0; mode <= 8; mode++) {
      assertTrue(Tones.peak(afterTone(mode, Collections.nCopies(3, silence))) <= 32);
      assertTrue(Tones.peak(afterTone(mode, List.of(lost, silence, silence, silence))) <= 32);
      assertTrue(Tones.peak(afterTone(mode, Collections.nCopies(200, silence))) <= 16);
    }
  }

  @Test
  void misuseNeverReachesTheNativeCode() {
    assertThrows(IllegalArgumentException.class, () -> amrWb.newEncoder(9));
    Vocoder.Encoder encoder = amrWb.newEncoder();
    Vocoder.Decoder decoder = amrWb.newDecoder();
    VoiceFrame frame = amrWb.silence();
    assertThrows(IllegalArgumentException.class, () -> encoder.encode(new short[160]));
    assertThrows(IllegalArgumentException.class, () -> decoder.decode(frame, new short[160]));
    for (int i = 0; i < 2; i++) {
      encoder.close();
      decoder.close();
    }
    assertThrows(IllegalStateException.class, () -> encoder.encode(new short[320]));
    assertThrows(IllegalStateException.class, () -> decoder.decode(frame, new short[320]));
  }

  private List<VoiceFrame> tone(int mode) {
    List<VoiceFrame> frames = new ArrayList<>();
    try (Vocoder.Encoder encoder = amrWb.newEncoder(mode)) {
      for (int i = 0; i < 15; i++) {
        frames.add(encoder.encode(Tones.frame(16000, 440, 20_000, i)));
      }
    }
    return frames;
  }

  private short[] afterTone(int mode, List<VoiceFrame> then) {
    List<VoiceFrame> frames = tone(mode);
    frames.addAll(then);
    return lastHeard(frames);
  }

  private short[] lastHeard(List<VoiceFrame> frames) {
    short[] samples = new short[320];
    try (Vocoder.Decoder decoder = amrWb.newDecoder()) {
      frames.forEach(frame -> decoder.decode(frame, samples));
    }
    return samples;
  }
}
