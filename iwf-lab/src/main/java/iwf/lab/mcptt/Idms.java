package iwf.lab.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;

/**
 * An identity management server's tokens. The JDK signs them, not the library that verifies them.
 */
public final class Idms {
  public static final String ISSUER = "https://idms.example.org";

  private final KeyPair keys;

  public Idms() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      keys = generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has RSA", e);
    }
  }

  /** Writes the JWK set. */
  public Path writeKeys(Path file) throws IOException {
    RSAPublicKey key = (RSAPublicKey) keys.getPublic();
    return Files.writeString(
        file,
        "{\"keys\": [{\"kty\": \"RSA\", \"use\": \"sig\", \"n\": \"%s\", \"e\": \"%s\"}]}"
            .formatted(unsigned(key.getModulus()), unsigned(key.getPublicExponent())));
  }

  /** The public key in X.509 form. */
  public byte[] publicKey() {
    return keys.getPublic().getEncoded();
  }

  public String token(String mcpttId, Duration life) {
    return sign(
        "{\"iss\": \"%s\", \"mcptt_id\": \"%s\", \"exp\": %d, \"scope\": \"3gpp:mc:ptt_service\"}"
            .formatted(ISSUER, mcpttId, Instant.now().plus(life).getEpochSecond()));
  }

  /** Any claims, with RS256. */
  public String sign(String claims) {
    String signed = encode("{\"alg\":\"RS256\"}") + "." + encode(claims);
    try {
      Signature signer = Signature.getInstance("SHA256withRSA");
      signer.initSign(keys.getPrivate());
      signer.update(signed.getBytes(UTF_8));
      return signed + "." + encode(signer.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has RSA", e);
    }
  }

  static String encode(String text) {
    return encode(text.getBytes(UTF_8));
  }

  static String encode(byte[] octets) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(octets);
  }

  private static String unsigned(BigInteger number) {
    byte[] octets = number.toByteArray();
    return encode(Arrays.copyOfRange(octets, octets[0] == 0 ? 1 : 0, octets.length));
  }
}
