package iwf.security;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.security.SecureRandom;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.kems.SAKKEKEMExtractor;
import org.bouncycastle.crypto.kems.SAKKEKEMSGenerator;
import org.bouncycastle.crypto.params.SAKKEPublicKeyParameters;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/**
 * SAKKE (RFC 6508) with parameter set 1, on Bouncy Castle's curve, pairing and hash.
 *
 * <p>Its public classes cannot serve: the extractor wants the KMS's master secret instead of a
 * receiver's key, and both hash integers in Java's signed form, which agrees with the RFC's test
 * data but with few real messages. So the steps of 6.2 are taken here, and the two functions that
 * it keeps to its package are reached by reflection.
 */
final class Sakke {
  private static final int FIELD_OCTETS = 128;
  private static final int POINT_OCTETS = 1 + 2 * FIELD_OCTETS;
  static final int DATA_OCTETS = POINT_OCTETS + SharedKey.OCTETS;

  private static final SAKKEPublicKeyParameters SET = new SAKKEPublicKeyParameters(null, null);
  private static final ECPoint P = SET.getPoint();
  private static final BigInteger Q = SET.getQ();
  private static final BigInteger SSV_RANGE = BigInteger.ONE.shiftLeft(SET.getN());
  private static final Method PAIRING =
      method(
          SAKKEKEMExtractor.class,
          "computePairing",
          ECPoint.class,
          ECPoint.class,
          BigInteger.class,
          BigInteger.class);
  private static final Method HASH =
      method(
          SAKKEKEMSGenerator.class,
          "hashToIntegerRange",
          byte[].class,
          BigInteger.class,
          Digest.class);

  private Sakke() {}

  static BigInteger newMasterSecret(SecureRandom random) {
    return BigIntegers.createRandomInRange(BigInteger.TWO, Q.subtract(BigInteger.ONE), random);
  }

  /** 6.1: Z. */
  static byte[] publicKey(BigInteger masterSecret) {
    return ECAlgorithms.multiplySecret(P, masterSecret).getEncoded(false);
  }

  /** 6.1.1: the RSK. */
  static byte[] receiverKey(BigInteger masterSecret, byte[] id) {
    BigInteger sum = new BigInteger(1, id).add(masterSecret).mod(Q);
    return ECAlgorithms.multiplySecret(P, BigIntegers.modOddInverse(Q, sum)).getEncoded(false);
  }

  /** 6.1.2. */
  static boolean isReceiverKey(byte[] rsk, byte[] id, byte[] z) {
    return pairing(publicPoint(id, z), point(rsk)).equals(SET.getG());
  }

  /** Cheap, and enough to find a damaged file. Whatever takes an RSK or Z relies on it. */
  static boolean isOnCurve(byte[] octets) {
    if (octets.length != POINT_OCTETS || octets[0] != 4) {
      return false;
    }
    try {
      ECPoint point = point(octets);
      var x = point.getAffineXCoord();
      return point
          .getAffineYCoord()
          .square()
          .equals(x.square().add(SET.getCurve().getA()).multiply(x));
    } catch (IllegalArgumentException outsideTheField) {
      return false;
    }
  }

  /** 6.2.1. The pairing is bilinear, so that of [r]P and P is g^r. */
  static byte[] encapsulate(byte[] ssv, byte[] id, byte[] z) {
    BigInteger r = hash(Arrays.concatenate(ssv, id), Q);
    ECPoint rb = ECAlgorithms.multiplySecret(publicPoint(id, z), r);
    BigInteger w = pairing(ECAlgorithms.multiplySecret(P, r), P);
    return Arrays.concatenate(rb.getEncoded(false), masked(ssv, w));
  }

  /** 6.2.2. Null unless the data was made for this receiver. */
  static byte @Nullable [] extract(byte[] data, byte[] id, byte[] rsk, byte[] z) {
    ECPoint rb;
    try {
      // Unlike our own points, a stranger's is also checked for its order.
      rb = SET.getCurve().decodePoint(Arrays.copyOf(data, POINT_OCTETS));
    } catch (IllegalArgumentException e) {
      return null;
    }
    byte[] ssv =
        masked(Arrays.copyOfRange(data, POINT_OCTETS, DATA_OCTETS), pairing(rb, point(rsk)));
    BigInteger r = hash(Arrays.concatenate(ssv, id), Q);
    return ECAlgorithms.multiplySecret(publicPoint(id, z), r).equals(rb) ? ssv : null;
  }

  private static byte[] masked(byte[] value, BigInteger w) {
    BigInteger mask = hash(BigIntegers.asUnsignedByteArray(FIELD_OCTETS, w), SSV_RANGE);
    return BigIntegers.asUnsignedByteArray(SharedKey.OCTETS, new BigInteger(1, value).xor(mask));
  }

  private static ECPoint publicPoint(byte[] id, byte[] z) {
    return P.multiply(new BigInteger(1, id)).add(point(z)).normalize();
  }

  private static ECPoint point(byte[] octets) {
    return SET.getCurve()
        .createPoint(
            new BigInteger(1, octets, 1, FIELD_OCTETS),
            new BigInteger(1, octets, 1 + FIELD_OCTETS, FIELD_OCTETS));
  }

  private static BigInteger pairing(ECPoint one, ECPoint other) {
    return call(PAIRING, one.normalize(), other.normalize(), SET.getPrime(), Q);
  }

  private static BigInteger hash(byte[] input, BigInteger range) {
    return call(HASH, input, range, new SHA256Digest());
  }

  private static BigInteger call(Method method, Object... arguments) {
    try {
      return (BigInteger) method.invoke(null, arguments);
    } catch (IllegalAccessException | InvocationTargetException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Method method(Class<?> owner, String name, Class<?>... parameters) {
    try {
      Method method = owner.getDeclaredMethod(name, parameters);
      method.setAccessible(true);
      return method;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("this Bouncy Castle has no " + name, e);
    }
  }
}
