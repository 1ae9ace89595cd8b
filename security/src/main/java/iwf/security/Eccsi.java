package iwf.security;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Arrays;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.CryptoException;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.generators.ECCSIKeyPairGenerator;
import org.bouncycastle.crypto.params.ECCSIKeyGenerationParameters;
import org.bouncycastle.crypto.params.ECCSIPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECCSIPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.ECCSISigner;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/** Bouncy Castle's ECCSI (RFC 6507), with P-256 and SHA-256. */
final class Eccsi {
  static final int INTEGER_OCTETS = 32;
  private static final int POINT_OCTETS = 1 + 2 * INTEGER_OCTETS;
  static final int SIGNATURE_OCTETS = 2 * INTEGER_OCTETS + POINT_OCTETS;
  private static final X9ECParameters P256 = CustomNamedCurves.getByName("secp256r1");

  /** An SSK, and its PVT. */
  static final class SigningKey {
    final BigInteger ssk;
    final byte[] pvt;

    SigningKey(BigInteger ssk, byte[] pvt) {
      this.ssk = ssk;
      this.pvt = pvt;
    }
  }

  private Eccsi() {}

  static BigInteger newKsak(SecureRandom random) {
    return BigIntegers.createRandomInRange(
        BigInteger.ONE, P256.getN().subtract(BigInteger.ONE), random);
  }

  static byte[] kpak(BigInteger ksak) {
    return ECAlgorithms.multiplySecret(P256.getG(), ksak).getEncoded(false);
  }

  static boolean isOnCurve(byte[] octets) {
    try {
      return octets.length == POINT_OCTETS && octets[0] == 4 && point(octets).isValid();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** 5.1.1. Bouncy Castle would make a new KMS for each key, so it is given ours. */
  static SigningKey issue(BigInteger ksak, byte[] id, SecureRandom random) {
    var generator = new ECCSIKeyPairGenerator();
    generator.init(
        new ECCSIKeyGenerationParameters(random, P256, new SHA256Digest(), id) {
          @Override
          public ECPoint getKPAK() {
            return point(kpak(ksak));
          }

          @Override
          public BigInteger computeSSK(BigInteger product) {
            return ksak.add(product).mod(P256.getN());
          }
        });
    var key = (ECCSIPrivateKeyParameters) generator.generateKeyPair().getPrivate();
    return new SigningKey(key.getSSK(), key.getPublicKeyParameters().getPVT().getEncoded(false));
  }

  /** 5.2.1. Null if the key fails the check of 5.1.2. */
  static byte @Nullable [] sign(
      byte[] message, SigningKey key, byte[] id, byte[] kpak, SecureRandom random) {
    ECCSISigner signer = signer(id, kpak);
    var secret =
        new ECCSIPrivateKeyParameters(key.ssk, new ECCSIPublicKeyParameters(point(key.pvt)));
    try {
      signer.init(true, new ParametersWithRandom(secret, random));
      signer.update(message, 0, message.length);
      return signer.generateSignature();
    } catch (IllegalArgumentException | CryptoException e) {
      return null;
    }
  }

  /** 5.2.2. */
  static boolean verifies(byte[] message, byte[] signature, byte[] id, byte[] kpak) {
    byte[] pvt = Arrays.copyOfRange(signature, 2 * INTEGER_OCTETS, SIGNATURE_OCTETS);
    // With an s of zero, Bouncy Castle would ask for the coordinates of the point at infinity.
    if (!isOnCurve(pvt) || isZero(signature, 0) || isZero(signature, INTEGER_OCTETS)) {
      return false;
    }
    ECCSISigner signer = signer(id, kpak);
    signer.init(false, new ECCSIPublicKeyParameters(point(pvt)));
    signer.update(message, 0, message.length);
    return signer.verifySignature(signature);
  }

  private static boolean isZero(byte[] signature, int at) {
    return new BigInteger(1, signature, at, INTEGER_OCTETS).mod(P256.getN()).signum() == 0;
  }

  private static ECCSISigner signer(byte[] id, byte[] kpak) {
    return new ECCSISigner(point(kpak), P256, new SHA256Digest(), id);
  }

  private static ECPoint point(byte[] octets) {
    return P256.getCurve().decodePoint(octets);
  }
}
