package iwf.lmr.websocket.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;

/** The secret that a client must show. Only its digest is kept, so nothing can print it. */
public final class Token {
  private static final String SCHEME = "Bearer ";
  private static final String SUBPROTOCOL = "bearer.";

  private final byte[] digest;

  public Token(String secret) {
    this.digest = digest(secret.getBytes(UTF_8));
  }

  /** Whether an Authorization header holds it (RFC 6750 2.1). */
  boolean isInHeader(String header) {
    return header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && matches(header.substring(SCHEME.length()).strip().getBytes(UTF_8));
  }

  /** Whether the first subprotocol of that form holds it. A browser can set no other header. */
  boolean isAmong(List<String> subprotocols) {
    return subprotocols.stream()
        .filter(name -> name.startsWith(SUBPROTOCOL))
        .limit(1)
        .anyMatch(name -> matchesEncoded(name.substring(SUBPROTOCOL.length())));
  }

  private boolean matchesEncoded(String base64url) {
    try {
      return matches(Base64.getUrlDecoder().decode(base64url));
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
  }

  /** Digests have one length, so the time taken tells nothing of the secret's either. */
  private boolean matches(byte[] shown) {
    return MessageDigest.isEqual(digest, digest(shown));
  }

  private static byte[] digest(byte[] secret) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(secret);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
