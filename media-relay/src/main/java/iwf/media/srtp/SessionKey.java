package iwf.media.srtp;

import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import iwf.security.SrtpKeys;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The key and salt that packets are sealed with (RFC 3711 4.3, at a derivation rate of 0). */
final class SessionKey {
  private static final int RTP_KEY = 0;
  private static final int RTP_SALT = 2;
  private static final int RTCP_KEY = 3;
  private static final int RTCP_SALT = 5;
  private static final int LABEL_AT = 7;

  final SecretKeySpec key;

  /** The salt's first eight octets, which also tell one key from another. */
  final long saltHigh;

  final int saltLow;

  SessionKey(byte[] key, byte[] salt) {
    this.key = new SecretKeySpec(key, "AES");
    this.saltHigh = ByteBuffer.wrap(salt).getLong();
    this.saltLow = ByteBuffer.wrap(salt).getInt(Long.BYTES);
  }

  static SessionKey ofRtp(SharedKey from, int csId, int csbId) {
    return derive(SrtpKeys.derive(from, csId, csbId), RTP_KEY, RTP_SALT);
  }

  static SessionKey ofRtcp(MediaPolicy.Floor floor) {
    return derive(
        SrtpKeys.derive(floor.key(), floor.csId(), floor.key().id()), RTCP_KEY, RTCP_SALT);
  }

  private static SessionKey derive(SrtpKeys master, int keyLabel, int saltLabel) {
    try {
      Cipher aes = Cipher.getInstance("AES/CTR/NoPadding");
      return new SessionKey(
          keystream(aes, master, keyLabel, SharedKey.OCTETS),
          keystream(aes, master, saltLabel, SrtpKeys.SALT_OCTETS));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] keystream(Cipher aes, SrtpKeys master, int label, int octets)
      throws GeneralSecurityException {
    byte[] counter = Arrays.copyOf(master.salt(), aes.getBlockSize());
    counter[LABEL_AT] ^= (byte) label;
    aes.init(
        Cipher.ENCRYPT_MODE, new SecretKeySpec(master.key(), "AES"), new IvParameterSpec(counter));
    return aes.doFinal(new byte[octets]);
  }
}
