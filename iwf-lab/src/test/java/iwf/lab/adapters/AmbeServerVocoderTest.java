package iwf.lab.adapters;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.ambeserver.AmbeServerProvider;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.FakeSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AmbeServerVocoderTest {
  private static final short[] SPEECH = new short[160];

  private final AmbeServer first = new AmbeServer();
  private final AmbeServer second = new AmbeServer();
  private Vocoder vocoder;

  static {
    for (int i = 0; i < SPEECH.length; i++) {
      SPEECH[i] = (short) (300 * i - 20_000);
    }
  }

  AmbeServerVocoderTest() throws IOException {}

  private void start(String wait, AmbeServer... servers) throws IOException {
    String list = Stream.of(servers).map(AmbeServer::address).toList().toString();
    vocoder =
        new AmbeServerProvider()
            .create(new FakeSettings(Map.of("servers", list, "wait", wait, "timeout", "500ms")));
    vocoder.start();
  }

  @AfterEach
  void stop() {
    vocoder.stop();
    first.close();
    second.close();
  }

  private static short[] decode(Vocoder.Decoder decoder, VoiceFrame frame) {
    short[] samples = new short[160];
    decoder.decode(frame, samples);
    return samples;
  }

  private static void assertEncodes(Vocoder.Encoder encoder) {
    assertArrayEquals(SPEECH, decode(AmbeServer.TICKETS.newDecoder(), encoder.encode(SPEECH)));
  }

  @Test
  void oneChipEncodesAndDecodesAtOnceAndALostFrameIsConcealed() throws IOException {
    start("20s", first);
    Vocoder.Encoder encoder = vocoder.newEncoder();
    Vocoder.Decoder decoder = vocoder.newDecoder();
    assertEncodes(encoder);
    assertArrayEquals(SPEECH, decode(decoder, encoder.encode(SPEECH)));
    for (short[] expected : List.of(SPEECH, SPEECH, new short[160])) {
      assertArrayEquals(expected, decode(decoder, VoiceFrame.lost(Codec.AMBE2)));
    }
  }

  @Test
  void anExhaustedPoolRefusesOnlyTheNewcomerAndRecovers() throws IOException {
    start("2s", first, second);
    List<Vocoder.Encoder> busy = List.of(vocoder.newEncoder(), vocoder.newEncoder());
    busy.forEach(AmbeServerVocoderTest::assertEncodes);
    assertEquals(
        "every AMBEserver is busy (2 of 2 answer)",
        assertThrows(Vocoder.UnavailableException.class, () -> vocoder.newEncoder().encode(SPEECH))
            .getMessage());
    busy.forEach(AmbeServerVocoderTest::assertEncodes);
    busy.get(0).close();
    assertEncodes(vocoder.newEncoder());
  }

  @Test
  void aLostDatagramOrADeadChipLosesNoFrame() throws IOException {
    second.silent(true);
    first.ignore(request -> request == 1 || request > 2);
    start("20s", first, second);
    Vocoder.Encoder encoder = vocoder.newEncoder();
    assertEncodes(encoder);
    assertEncodes(encoder);

    second.silent(false);
    assertEncodes(encoder);
    assertTrue(second.requests() > 0);
  }

  @Test
  void aSilentServerIsGivenUp() throws IOException {
    first.silent(true);
    start("100ms", first);
    assertEquals(
        "no AMBEserver answers",
        assertThrows(Vocoder.UnavailableException.class, () -> vocoder.newEncoder().encode(SPEECH))
            .getMessage());
  }

  @Test
  void theRateIsSetForEachTransmission() throws IOException {
    start("20s", first);
    for (int i = 0; i < 2; i++) {
      try (Vocoder.Encoder encoder = vocoder.newEncoder()) {
        assertEncodes(encoder);
      }
      first.forgetRate();
    }
  }
}
