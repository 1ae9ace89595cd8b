package iwf.sip.stack;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A digest challenge that we can answer (RFC 7616, RFC 8760). JAIN-SIP's own arithmetic is private
 * to it, and knows only MD5.
 */
final class Challenge {
  private static final Pattern DIGEST = Pattern.compile("(?i)Digest\\s+(.*)");
  private static final Pattern ALGORITHM = Pattern.compile("(?i)(MD5|SHA-256)(-sess)?");

  private final HeaderValue fields;
  private final String hash;
  private final boolean session;

  /** Empty for the form of RFC 2069. */
  private final String qop;

  private long uses;

  private Challenge(HeaderValue fields, Matcher algorithm, String qop) {
    this.fields = fields;
    this.hash = algorithm.group(1);
    this.session = algorithm.group(2) != null;
    this.qop = qop;
  }

  /** Empty for another scheme, or an algorithm or a quality of protection that we lack. */
  static Optional<Challenge> parse(String header) {
    Matcher digest = DIGEST.matcher(header.strip());
    if (!digest.matches()) {
      return Optional.empty();
    }
    HeaderValue fields =
        HeaderValue.parse(";" + String.join(";", HeaderValue.split(digest.group(1), ',')));
    Matcher algorithm = ALGORITHM.matcher(fields.parameter("algorithm").orElse("MD5"));
    if (!algorithm.matches() || fields.parameter("nonce").isEmpty()) {
      return Optional.empty();
    }
    List<String> offered =
        HeaderValue.split(fields.parameter("qop").orElse("").toLowerCase(Locale.ROOT), ',');
    return Stream.of("auth", "auth-int", "")
        .filter(offered::contains)
        .findFirst()
        .map(qop -> new Challenge(fields, algorithm, qop));
  }

  String realm() {
    return field("realm");
  }

  /** The password was right, and only the nonce too old. */
  boolean isStale() {
    return field("stale").equalsIgnoreCase("true");
  }

  /** Without a count, a nonce that is used twice looks like a replay. */
  boolean isReusable() {
    return !qop.isEmpty();
  }

  /** The value of an Authorization header. Each call counts as one use of the nonce. */
  String answer(
      String user, String password, String method, String uri, byte[] body, String clientNonce) {
    String nonce = field("nonce");
    String count = "%08x".formatted(++uses);
    String secret = hash(user, realm(), password);
    String a1 = session ? hash(secret, nonce, clientNonce) : secret;
    String a2 = qop.equals("auth-int") ? hash(method, uri, hash(body)) : hash(method, uri);
    String response =
        qop.isEmpty() ? hash(a1, nonce, a2) : hash(a1, nonce, count, clientNonce, qop, a2);

    StringJoiner answer = new StringJoiner(", ", "Digest ", "");
    answer.add("username=" + HeaderValue.quote(user));
    answer.add("realm=" + HeaderValue.quote(realm()));
    answer.add("nonce=" + HeaderValue.quote(nonce));
    answer.add("uri=" + HeaderValue.quote(uri));
    answer.add("response=" + HeaderValue.quote(response));
    answer.add("algorithm=" + fields.parameter("algorithm").orElse("MD5"));
    if (session || !qop.isEmpty()) {
      answer.add("cnonce=" + HeaderValue.quote(clientNonce));
    }
    if (!qop.isEmpty()) {
      answer.add("qop=" + qop).add("nc=" + count);
    }
    fields.parameter("opaque").ifPresent(text -> answer.add("opaque=" + HeaderValue.quote(text)));
    return answer.toString();
  }

  private String field(String name) {
    return fields.parameter(name).orElse("");
  }

  private String hash(String... pieces) {
    return hash(String.join(":", pieces).getBytes(StandardCharsets.UTF_8));
  }

  private String hash(byte[] octets) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance(hash).digest(octets));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has " + hash, e);
    }
  }
}
