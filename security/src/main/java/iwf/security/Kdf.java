package iwf.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The derivations of TS 33.180 annex F, whose input has the form of TS 33.220 B.2. */
public final class Kdf {
  private static final int FC_UID = 0x00;
  private static final int FC_USER_SALT = 0x50;
  private static final int FC_XML_ENCRYPTION = 0x51;
  private static final int FC_XML_SIGNATURE = 0x52;
  private static final int BELOW_PURPOSE_TAG = 0x0FFFFFFF;
  private static final String HMAC = "HmacSHA256";

  private Kdf() {}

  /** F.1.3: the identifier of a GMK for one user. */
  public static int gukId(SharedKey gmk, String userUri) {
    return gmk.id() ^ userSalt(gmk.key(), userUri);
  }

  private static int userSalt(byte[] key, String userUri) {
    byte[] mac = hmac(key, input(FC_USER_SALT, userUri.getBytes(UTF_8)));
    return ByteBuffer.wrap(mac).getInt(mac.length - Integer.BYTES) & BELOW_PURPOSE_TAG;
  }

  /** F.1.4, from a CSK or an SPK. */
  public static byte[] xmlEncryptionKey(SharedKey xpk, String identity) {
    return xmlKey(FC_XML_ENCRYPTION, xpk, identity);
  }

  /** F.1.4, from a CSK or an SPK. */
  public static byte[] xmlSignatureKey(SharedKey xpk, String identity) {
    return xmlKey(FC_XML_SIGNATURE, xpk, identity);
  }

  private static byte[] xmlKey(int fc, SharedKey xpk, String identity) {
    byte[] id = ByteBuffer.allocate(Integer.BYTES).putInt(xpk.id()).array();
    byte[] mac = hmac(xpk.key(), input(fc, identity.getBytes(UTF_8), id));
    return Arrays.copyOfRange(mac, mac.length - SharedKey.OCTETS, mac.length);
  }

  /** F.2.1: who a user is to SAKKE and ECCSI, during one key period. */
  static byte[] uid(String userUri, String kmsUri, long length, long offset, long period) {
    return sha256(
        input(
            FC_UID,
            "MIKEY-SAKKE-UID".getBytes(UTF_8),
            userUri.getBytes(UTF_8),
            kmsUri.getBytes(UTF_8),
            fewestOctets(length),
            fewestOctets(offset),
            fewestOctets(period)));
  }

  static byte[] sha256(byte[] input) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(input);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] fewestOctets(long number) {
    byte[] signed = BigInteger.valueOf(number).toByteArray();
    return Arrays.copyOfRange(signed, signed.length > 1 && signed[0] == 0 ? 1 : 0, signed.length);
  }

  private static byte[] input(int fc, byte[]... parameters) {
    var out = new ByteArrayOutputStream();
    out.write(fc);
    for (byte[] parameter : parameters) {
      out.writeBytes(parameter);
      out.write(parameter.length >> 8);
      out.write(parameter.length);
    }
    return out.toByteArray();
  }

  static byte[] hmac(byte[] key, byte[] input) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(key, HMAC));
      return mac.doFinal(input);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
