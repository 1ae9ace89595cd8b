package iwf.media.srtp;

import static iwf.media.srtp.Packets.hex;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

/** The vectors of RFC 7714 16.1 and 17.1. */
class Rfc7714Test {
  private static final SessionKey KEY =
      new SessionKey(
          hex("000102030405060708090a0b0c0d0e0f").array(), hex("517569642070726f2071756f").array());

  private final Gcm gcm = new Gcm();

  @Test
  void srtp() {
    ByteBuffer clear =
        hex(
            """
            8040f17b 8041f8d3 5501a0b2 47616c6c 69612065 7374206f 6d6e6973
            20646976 69736120 696e2070 61727465 73207472 6573""");
    ByteBuffer sealed =
        hex(
            """
            8040f17b 8041f8d3 5501a0b2 f24de3a3 fb34de6c acba861c 9d7e4bca be633bd5
            0d294e6f 42a5f47a 51c7d19b 36de3adf 8833899d 7f27beb1 6a9152cf 765ee439 0cce""");

    gcm.load(clear);
    assertEquals(sealed, gcm.sealRtp(KEY, 0xf17b).flip());
    gcm.load(sealed);
    assertEquals(clear, gcm.openRtp(KEY, 0xf17b, sealed.limit()));
  }

  @Test
  void srtcp() {
    ByteBuffer clear =
        hex(
            """
            81c8000d 4d617273 4e545031 4e545032 52545020 0000042a 0000e930
            4c756e61 deadbeef deadbeef deadbeef deadbeef deadbeef""");
    ByteBuffer sealed =
        hex(
            """
            81c8000d 4d617273 63e94885 dcdab67c a727d766 2f6b7e99 7ff5c0f7 6c06f32d
            c676a5f1 730d6fda 4ce09b46 86303ded 0bb9275b c84aa458 96cf4d2f c5abf872
            45d9eade 800005d4""");

    gcm.load(clear);
    assertEquals(sealed, gcm.sealRtcp(KEY, 0x5d4).flip());
    gcm.load(sealed);
    assertEquals(clear, gcm.openRtcp(KEY, 0x5d4, sealed.limit() - 4));
  }
}
