package iwf.sip.stack;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Unguessable tags, branches and Call-IDs (RFC 3261 19.3). */
public final class Tokens {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Tokens() {}

  /** Sixteen hexadecimal digits. */
  public static String next() {
    return HexFormat.of().toHexDigits(RANDOM.nextLong());
  }
}
