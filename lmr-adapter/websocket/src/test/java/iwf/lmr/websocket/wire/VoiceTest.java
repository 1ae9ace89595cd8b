package iwf.lmr.websocket.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.lmr.api.Codec;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VoiceTest {
  /** The AMR-WB frames are of 6.60, 12.65 and 23.85 kbit/s, a SID, and NO_DATA. */
  @ParameterizedTest
  @CsvSource({
    "pcm-8k, 0, 320",
    "pcmu, 0, 160",
    "pcma, 0, 160",
    "imbe, 0, 11",
    "amr-wb, 0x04, 18",
    "amr-wb, 0x14, 33",
    "amr-wb, 0x44, 61",
    "amr-wb, 0x4c, 6",
    "amr-wb, 0x7c, 1"
  })
  void aFrameHasItsCodecsSize(String name, byte first, int size) {
    Codec codec = Voice.codec(name);
    byte[] message = Arrays.copyOf(new byte[] {2, 1, 2, 3, 4, first}, 5 + size);
    Voice voice = Voice.read(message, codec).orElseThrow();
    assertEquals(Address.call(0x01020304), voice.address());
    assertArrayEquals(message, voice.toBytes());
    assertThrows(
        BadEventException.class, () -> Voice.read(Arrays.copyOf(message, 6 + size), codec));
  }
}
