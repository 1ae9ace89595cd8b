package iwf.core.directory;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The identity of a user, a group or a function: a SIP URI with a user and a domain. Two spellings
 * of one identity are equal: the domain's case, a port, parameters and needless escapes are dropped
 * (RFC 3261 19.1.4). What is left is safe in any header or body.
 */
public final class McpttId {
  /** A floor control field holds no more (TS 24.380 8.2.3.8). */
  public static final int MAX_LENGTH = 255;

  private static final Pattern FORM =
      Pattern.compile(
          "(?i:sips?):([\\w.!~*'()&=+$,;?/%-]+)@([A-Za-z0-9._-]+|\\[[0-9A-Fa-f:.]+\\])"
              + "(?::\\d{1,5})?(?:[;?]\\S*)?");
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})?");

  private static final String SCHEME = "sip:";

  // One string, since a roster has 100,000 of these.
  private final String uri;
  private final int at;

  private McpttId(String uri) {
    this.uri = uri;
    this.at = uri.indexOf('@');
  }

  /** Empty unless the text is a SIP URI with a user part. */
  public static Optional<McpttId> parse(String text) {
    String uri = isPlain(text) ? text : canonicalUri(text);
    return uri != null && uri.length() <= MAX_LENGTH
        ? Optional.of(new McpttId(uri))
        : Optional.empty();
  }

  /** Whether it is of the usual kind, which needs no rewriting. */
  private static boolean isPlain(String text) {
    int at = text.indexOf('@');
    if (!text.startsWith(SCHEME) || at <= SCHEME.length() || at == text.length() - 1) {
      return false;
    }
    for (int i = SCHEME.length(); i < text.length(); i++) {
      char c = text.charAt(i);
      boolean plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '.' || c == '-';
      if (!plain && i != at) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable String canonicalUri(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      return null;
    }
    String user = ESCAPE.matcher(form.group(1)).replaceAll(escape -> canonical(escape.group(1)));
    return SCHEME + user + "@" + form.group(2).toLowerCase(Locale.ROOT);
  }

  /** For text that is known to be good. */
  public static McpttId of(String text) {
    return parse(text).orElseThrow(() -> new IllegalArgumentException("not an MCPTT ID: " + text));
  }

  private static String canonical(@Nullable String hex) {
    if (hex == null) {
      return "%25";
    }
    char c = (char) Integer.parseInt(hex, 16);
    boolean unreserved = c < 128 && (Character.isLetterOrDigit(c) || "-_.!~*'()".indexOf(c) >= 0);
    return unreserved ? String.valueOf(c) : "%" + hex.toUpperCase(Locale.ROOT);
  }

  public String user() {
    return uri.substring(SCHEME.length(), at);
  }

  /** In lower case. */
  public String domain() {
    return uri.substring(at + 1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof McpttId that && uri.equals(that.uri);
  }

  @Override
  public int hashCode() {
    return uri.hashCode();
  }

  /** The URI. */
  @Override
  public String toString() {
    return uri;
  }
}
