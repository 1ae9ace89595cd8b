package iwf.security;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Base64;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The values are those of OpenMCX, and of TS 33.180 F.2.1.2. */
class KdfTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final byte[] KEY = HEX.parseHex("000102030405060708090a0b0c0d0e0f");
  private static final String ALICE = "sip:alice@example.org";

  @Test
  void derivesTheXmlKeys() {
    var csk = new SharedKey(0x20000001, KEY, new byte[0]);
    assertEquals(
        "cc31ea68d22862176f98a52e5a80ae68", HEX.formatHex(Kdf.xmlEncryptionKey(csk, ALICE)));
    assertEquals(
        "91fdf6756fd52f67659100bbc7cb7bf6", HEX.formatHex(Kdf.xmlSignatureKey(csk, ALICE)));
  }

  @Test
  void derivesAGukId() {
    assertEquals(0x027cef1b, Kdf.gukId(new SharedKey(0x00112233, KEY, new byte[0]), ALICE));
  }

  @Test
  void derivesAUid() {
    assertEquals(
        "OoH7FMOx0P5DycV3EE1VptgXiL/S8JdDxFV3RqWgNTs=",
        Base64.getEncoder()
            .encodeToString(Kdf.uid("sip:user@example.org", "kms.example.org", 2592000, 0, 1388)));
  }
}
