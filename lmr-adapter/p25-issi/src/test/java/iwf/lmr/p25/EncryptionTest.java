package iwf.lmr.p25;

import static iwf.lmr.p25.wire.PacketType.END;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PttPacket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Transmissions that do not say at once whether they are encrypted. Frame 14 tells. */
class EncryptionTest {
  private static final int AES = 0x84;

  private static Bench inProtectedCall(String... settings) {
    var bench = new Bench(settings);
    bench.protectedCalls = true;
    return bench.inCall();
  }

  private static void talk(Bench bench, int tsn, int unit, int algorithm) {
    bench.talk(tsn, unit, 0, 14);
    byte[] sync = bench.bytes(Bench.progress(tsn, unit, 14));
    sync[sync.length - 4] = (byte) algorithm;
    bench.host.deliver(sync, Bench.HOME_RTP, bench.ourRtp);
    bench.talk(tsn, unit, 15, 18);
    bench.send(END, tsn);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          refuse | 0x84 | unit 51 encrypts
          refuse | 0x00 | unit 51 encrypts
          refuse | 0x80 | unit 51, 18 voice, unkeyed
          pass   | 0x84 | unit 51 encrypts, 18 passed, unkeyed
          pass   | 0x80 | unit 51, 18 voice, unkeyed
          """)
  void inAnEncryptedCallVoiceWaitsForItsAlgorithm(String setting, int algorithm, String story) {
    Bench bench = inProtectedCall("encrypted", setting);
    talk(bench, 1, 51, algorithm);
    assertEquals(story, bench.heard.story());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0x84 | unit 52 encrypts
          0x80 | unit 52, 18 voice, unkeyed
          0x00 | unit 52, 18 voice, unkeyed
          """)
  void soDoesTheTransmissionAfterAnEncryptedOne(int algorithm, String story) {
    Bench bench = new Bench().inCall();
    bench.send(Bench.progress(1, 51, 0).withEncryption(true));
    bench.send(END, 1);
    talk(bench, 3, 52, algorithm);
    assertEquals("unit 51 encrypts, " + story, bench.heard.story());
  }

  @Test
  void aClearHeaderWordCostsNoDelay() {
    Bench bench = inProtectedCall();
    PttPacket first = Bench.progress(1, 51, 0);
    bench.send(first.withVoice(new HeaderWord(HeaderWord.CLEAR, 1), first.voice()));
    assertEquals("unit 51, 1 voice", bench.heard.story());
  }

  @Test
  void whatEndsInDoubtIsDroppedButItsEmergencyDoesNotWait() {
    Bench bench = inProtectedCall();
    bench.send(Bench.progress(1, 51, 0).withEmergency(true));
    assertEquals("unit 51 declares EMERGENCY", bench.heard.story());
    bench.send(END, 1);
    assertEquals(List.of("encrypted"), bench.host.drops());
    talk(bench, 3, 52, AES);
    assertEquals(List.of(), bench.heard.frames());
  }

  @Test
  void anEmergencyThatIsDeclaredLaterInAnEncryptedCallIsHeard() {
    Bench bench = inProtectedCall();
    talk(bench, 1, 51, AES);
    bench.call.changed(Bench.HOME_MEDIA, true);
    bench.send(Bench.progress(3, 52, 0).withEncryption(true));
    assertEquals(
        "unit 51 encrypts, unit 52 declares EMERGENCY, unit 52 (pre-emptive), EMERGENCY encrypts",
        bench.heard.story());
  }
}
