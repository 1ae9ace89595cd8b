package iwf.security;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An SRTP master key and salt, from the MIKEY PRF (TS 33.180 7.4, RFC 3830 4.1.3, RFC 6043 6.1).
 */
public final class SrtpKeys {
  public static final int SALT_OCTETS = 12;

  private static final int KEY_CONSTANT = 0x2AD01C64;
  private static final int SALT_CONSTANT = 0x39A2C14B;

  private final byte[] key;
  private final byte[] salt;

  private SrtpKeys(byte[] key, byte[] salt) {
    this.key = key;
    this.salt = salt;
  }

  /**
   * Derives those of one crypto session.
   *
   * @param csbId the sender's GUK-ID under a GMK; otherwise the key's own identifier
   */
  public static SrtpKeys derive(SharedKey from, int csId, int csbId) {
    return new SrtpKeys(
        prf(from, KEY_CONSTANT, csId, csbId, SharedKey.OCTETS),
        prf(from, SALT_CONSTANT, csId, csbId, SALT_OCTETS));
  }

  /** One round is enough, since neither the key nor the output is longer than a hash. */
  private static byte[] prf(SharedKey from, int constant, int csId, int csbId, int octets) {
    byte[] rand = from.rand();
    byte[] label =
        ByteBuffer.allocate(9 + rand.length)
            .putInt(constant)
            .put((byte) csId)
            .putInt(csbId)
            .put(rand)
            .array();
    byte[] first = Kdf.hmac(from.key(), label);
    byte[] input = ByteBuffer.allocate(first.length + label.length).put(first).put(label).array();
    return Arrays.copyOf(Kdf.hmac(from.key(), input), octets);
  }

  public byte[] key() {
    return key.clone();
  }

  public byte[] salt() {
    return salt.clone();
  }
}
