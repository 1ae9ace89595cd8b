package iwf.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import org.bouncycastle.util.BigIntegers;
import org.bouncycastle.util.test.FixedSecureRandom;
import org.junit.jupiter.api.Test;

/** Appendix A of RFC 6507, and of RFC 6508. */
class RfcVectorsTest {
  private static final byte[] ID = "2011-02\0tel:+447700900123\0".getBytes(UTF_8);
  private static final byte[] MESSAGE = "message\0".getBytes(UTF_8);
  private static final BigInteger KSAK = BigInteger.valueOf(0x12345);
  private static final BigInteger MASTER_SECRET =
      new BigInteger("AFF429D35F84B110D094803B3595A6E2998BC99F", 16);
  private static final byte[] SSV = hex("123456789ABCDEF0123456789ABCDEF0");
  private static final byte[] SIGNATURE =
      hex(
          """
      269D4C8FDEB66A74E4EF8C0D5DCC597DDFE6029C2AFFC4936008CD2CC1045D81
      E09B528D0EF8D6DF1AA3ECBF80110CFCEC9FC68252CEBB679F4134846940CCFD 04
      758A142779BE89E829E71984CB40EF758CC4AD775FC5B9A3E1C8ED52F6FA36D9
      A79D247692F4EDA3A6BDAB77D6AA6474A464AE4934663C5265BA7018BA091F79""");
  private static final byte[] RSK =
      hex(
          """
      04
      93AF67E5007BA6E6A80DA793DA300FA4B52D0A74E25E6E7B2B3D6EE9D18A9B5C
      5023597BD82D8062D34019563BA1D25C0DC56B7B979D74AA50F29FBF11CC2C93
      F5DFCA615E609279F6175CEADB00B58C6BEE1E7A2A47C4F0C456F05259A6FA94
      A634A40DAE1DF593D4FECF688D5FC678BE7EFC6DF3D6835325B83B2C6E69036B
      155F0A27241094B04BFB0BDFAC6C670A65C325D39A069F03659D44CA27D3BE8D
      F311172B554160181CBE94A2A783320CED590BC42644702CF371271E496BF20F
      588B78A1BC01ECBB6559934BDD2FB65D2884318A33D1A42ADF5E33CC5800280B
      28356497F87135BAB9612A17260424409AC15FEE996B744C332151235DECB0F5""");
  private static final byte[] DATA =
      hex(
          """
      04
      44E8AD44AB8592A6A5A3DDCA5CF896C718043606A01D650DEF37A01F37C228C3
      32FC317354E2C274D4DAF8AD001054C76CE57971C6F4486D5723043261C506EB
      F5BE438F53DE04F067C776E0DD3B71A6290133283725A532F21AF145126DC1D7
      77ECC27BE50835BD28098B8A73D9F801D893793A41FF5C49B87E79F2BE4D56CE
      557E134AD85BB1D4B9CE4F8BE4B08A12BABF55B1D6F1D7A638019EA28E15AB1C
      9F76375FDD1210D4F4351B9A009486B7F3ED46C965DED2D80DADE4F38C6721D5
      2C3AD103A10EBD2959248B4EF006836BF097448E6107C9EDEE9FB704823DF199
      F832C905AE45F8A247A072D8EF729EABC5E27574B07739B34BE74A532F747B86
      89E0BC661AA1E91638E6ACC84E496507""");

  @Test
  void issuesASigningKeyAndSigns() {
    Eccsi.SigningKey key = Eccsi.issue(KSAK, ID, drawing(0x23456));
    assertEquals(
        new BigInteger("23F374AE1F4033F3E9DBDDAAEF20F4CF0B86BBD5A138A5AE9E7E006B34489A0D", 16),
        key.ssk);
    assertArrayEquals(SIGNATURE, Eccsi.sign(MESSAGE, key, ID, Eccsi.kpak(KSAK), drawing(0x34567)));
  }

  @Test
  void verifiesOnlyThatSignature() {
    byte[] kpak = Eccsi.kpak(KSAK);
    assertTrue(Eccsi.verifies(MESSAGE, SIGNATURE, ID, kpak));
    assertFalse(Eccsi.verifies(ID, SIGNATURE, ID, kpak));
    assertFalse(Eccsi.verifies(MESSAGE, SIGNATURE, MESSAGE, kpak));
    for (int from : new int[] {0, 32, 65}) {
      byte[] zeroed = SIGNATURE.clone();
      Arrays.fill(zeroed, from, from + 32, (byte) 0);
      assertFalse(Eccsi.verifies(MESSAGE, zeroed, ID, kpak));
    }
  }

  @Test
  void issuesAReceiverKey() {
    byte[] z = Sakke.publicKey(MASTER_SECRET);
    assertArrayEquals(RSK, Sakke.receiverKey(MASTER_SECRET, ID));
    assertTrue(Sakke.isReceiverKey(RSK, ID, z));
    assertFalse(Sakke.isReceiverKey(RSK, MESSAGE, z));
  }

  @Test
  void encapsulatesAndExtracts() {
    byte[] z = Sakke.publicKey(MASTER_SECRET);
    assertArrayEquals(DATA, Sakke.encapsulate(SSV, ID, z));
    assertArrayEquals(SSV, Sakke.extract(DATA, ID, RSK, z));
    for (int at : new int[] {0, 100, DATA.length - 1}) {
      byte[] changed = DATA.clone();
      changed[at] ^= 1;
      assertNull(Sakke.extract(changed, ID, RSK, z));
    }
  }

  @Test
  void refusesAPointOfTheWrongOrder() {
    byte[] origin = new byte[DATA.length];
    origin[0] = 4;
    assertNull(Sakke.extract(origin, ID, RSK, Sakke.publicKey(MASTER_SECRET)));
  }

  private static SecureRandom drawing(int value) {
    byte[] octets = BigIntegers.asUnsignedByteArray(32, BigInteger.valueOf(value));
    return new FixedSecureRandom(new byte[][] {octets, octets});
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replaceAll("\\s", ""));
  }
}
