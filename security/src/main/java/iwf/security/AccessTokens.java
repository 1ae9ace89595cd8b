package iwf.security;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import com.nimbusds.jwt.SignedJWT;
import iwf.security.TokenException.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Verifies an identity management server's access tokens (TS 33.180 B.2.2, RFC 7519) against its
 * JWK set. The file is read again when it changes, so no call here belongs on an event loop.
 */
public final class AccessTokens {
  private static final Logger LOG = LoggerFactory.getLogger(AccessTokens.class);
  private static final int MIN_RSA_BITS = 2048;

  /** The issuer's clock may be ahead of ours. An expiry is given no such grace. */
  private static final Duration SKEW = Duration.ofMinutes(1);

  private final String issuer;
  private final @Nullable String audience;
  private final Path file;
  private List<JWK> keys;
  private @Nullable FileTime readAt;

  /**
   * Reads the keys.
   *
   * @param audience null to accept any
   * @throws IOException whose message completes "The file ..."
   */
  public AccessTokens(String issuer, @Nullable String audience, Path file) throws IOException {
    this.issuer = issuer;
    this.audience = audience;
    this.file = file;
    this.readAt = changedAt(file);
    this.keys = read(file);
  }

  /** The {@code mcptt_id} of a good token. */
  public synchronized String userOf(String token, Instant now) throws TokenException {
    reloadIfChanged();
    try {
      JWT jwt = JWTParser.parse(token);
      if (!(jwt instanceof SignedJWT signed) || !isPublicKey(signed.getHeader().getAlgorithm())) {
        throw new TokenException(Fault.ALGORITHM, "it is not signed with RSA or ECDSA");
      }
      if (keys.stream().noneMatch(key -> verifies(key, signed))) {
        throw new TokenException(Fault.SIGNATURE, "no key of the JWK set verifies it");
      }
      return userIn(signed.getJWTClaimsSet(), now);
    } catch (ParseException | RuntimeException e) {
      // Nimbus throws NullPointerException for a header that is JSON's null.
      throw new TokenException(Fault.MALFORMED, "it is not a JWT");
    }
  }

  private static boolean isPublicKey(JWSAlgorithm algorithm) {
    return JWSAlgorithm.Family.RSA.contains(algorithm)
        || JWSAlgorithm.Family.EC.contains(algorithm);
  }

  /** Only our file gives keys. Those that a token's header carries or points at are ignored. */
  private static boolean verifies(JWK key, SignedJWT token) {
    JWSHeader header = token.getHeader();
    try {
      return JWKMatcher.forJWSHeader(header).matches(key) && token.verify(verifierOf(key));
    } catch (JOSEException unsuitable) {
      return false;
    }
  }

  private static JWSVerifier verifierOf(JWK key) throws JOSEException {
    return key instanceof RSAKey rsa ? new RSASSAVerifier(rsa) : new ECDSAVerifier(key.toECKey());
  }

  private String userIn(JWTClaimsSet claims, Instant now) throws TokenException {
    if (!issuer.equals(claims.getIssuer())) {
      throw new TokenException(Fault.ISSUER, "its issuer is not " + issuer);
    } else if (audience != null && !claims.getAudience().contains(audience)) {
      throw new TokenException(Fault.AUDIENCE, "its audience is not " + audience);
    }
    Instant expiry = instant(claims.getExpirationTime(), Instant.MIN);
    if (!now.isBefore(expiry)) {
      throw new TokenException(
          Fault.EXPIRED,
          expiry.equals(Instant.MIN) ? "it has no expiry" : "it expired at " + expiry);
    } else if (instant(claims.getNotBeforeTime(), Instant.MIN).isAfter(now.plus(SKEW))) {
      throw new TokenException(Fault.EXPIRED, "it is not valid yet");
    } else if (claims.getClaim("mcptt_id") instanceof String user) {
      return user;
    }
    throw new TokenException(Fault.NO_USER, "it has no mcptt_id");
  }

  private static Instant instant(@Nullable Date time, Instant absent) {
    return time == null ? absent : time.toInstant();
  }

  /** A file that is half written, or gone, must not lock everybody out. */
  private void reloadIfChanged() {
    FileTime changed = changedAt(file);
    if (!Objects.equals(changed, readAt)) {
      readAt = changed;
      try {
        keys = read(file);
        LOG.info("Read the JWK set {} again. Keys: {}", file, keys.size());
      } catch (IOException e) {
        LOG.warn("The JWK set {} {}. Its last keys stay in use", file, e.getMessage());
      }
    }
  }

  private static @Nullable FileTime changedAt(Path file) {
    try {
      return Files.getLastModifiedTime(file);
    } catch (IOException gone) {
      return null;
    }
  }

  private static List<JWK> read(Path file) throws IOException {
    String text = SmallFile.text(file);
    List<JWK> usable;
    try {
      usable =
          JWKSet.parse(text).getKeys().stream()
              .filter(key -> !KeyUse.ENCRYPTION.equals(key.getKeyUse()))
              .filter(
                  key ->
                      key instanceof ECKey || (key instanceof RSAKey && key.size() >= MIN_RSA_BITS))
              .map(JWK::toPublicJWK)
              .toList();
    } catch (ParseException | RuntimeException e) {
      // The parser's words could quote a private key.
      throw new IOException("is not a JWK set, which is JSON like {\"keys\": [...]}");
    }
    if (usable.isEmpty()) {
      throw new IOException("has no signing key that is EC, or RSA of 2048 bits or more");
    }
    return usable;
  }
}
