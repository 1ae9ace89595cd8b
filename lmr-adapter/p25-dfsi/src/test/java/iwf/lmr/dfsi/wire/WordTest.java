package iwf.lmr.dfsi.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WordTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void hasTheParityOfDvmhost() {
    assertEquals(
        "0000040000650003e9" + "97dbbd8c0b457ebaf5",
        HEX.formatHex(new Word.LinkControl(false, 101, 1001, false, false).encode()));
    assertEquals(
        "000000000000000000800000" + "acb8a49bdc75",
        HEX.formatHex(new Word.EncryptionSync(Word.CLEAR).encode()));
  }

  @Test
  void correctsSixSymbolsOfALinkControlWord() {
    var call = new Word.LinkControl(true, 0xFFFFFE, 0x800001, true, true);
    int[] symbols = ReedSolomon.symbols(call.encode());
    for (int i = 0; i < 6; i++) {
      symbols[3 * i] ^= 0x2A;
    }
    assertEquals(call, Word.LinkControl.decode(ReedSolomon.octets(symbols)));
  }

  @Test
  void takesNoNoiseForAHeaderOrACall() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] noise = new byte[27];
      random.nextBytes(noise);
      assertNull(Word.Header.decode(noise));
      assertNull(Word.LinkControl.decode(Arrays.copyOf(noise, 18)));
    }
  }
}
