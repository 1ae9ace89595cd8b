package iwf.schemas;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Octets to characters, and the characters that XML can hold. */
final class XmlText {
  static final String UTF_8_DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
  private static final Pattern DECLARATION = Pattern.compile("<\\?xml\\s[^>]*+>");
  private static final Pattern ENCODING = Pattern.compile("encoding\\s*=\\s*[\"']([^\"']*)");
  private static final Pattern FORBIDDEN =
      Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private XmlText() {}

  /**
   * The document from its first markup on, without its XML declaration. What the first octets show
   * outranks the MIME header, which outranks the declaration (RFC 7303 3.2).
   */
  static String decode(byte[] body, @Nullable String mimeCharset) throws BodyException {
    if (body.length > Bodies.MAX_SIZE) {
      throw new BodyException(
          "the body has " + body.length + " octets; the limit is " + Bodies.MAX_SIZE);
    }
    Charset evident = evidentCharset(body);
    List<String> names = evident != null ? List.of(evident.name()) : labels(body, mimeCharset);
    for (String name : names) {
      String text = decodeAs(body, name, evident != null);
      if (text != null) {
        return withoutProlog(text);
      }
    }
    String name = names.get(0);
    throw new BodyException(
        charset(name) == null
            ? "the encoding " + name + " is unknown"
            : "the body is not valid " + name);
  }

  /** The text with U+FFFD for each character that XML 1.0 cannot carry, even escaped. */
  static String legal(String text) {
    return FORBIDDEN.matcher(text).replaceAll("\uFFFD");
  }

  /** By a byte order mark, or by the zeros around a first character that must be ASCII. */
  private static @Nullable Charset evidentCharset(byte[] body) {
    if (body.length < 4) {
      return null;
    }
    int start = ByteBuffer.wrap(body).getInt();
    if (start >>> 8 == 0xEFBBBF) {
      return UTF_8;
    } else if (start >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    } else if ((start & 0xFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    } else if (start >>> 16 == 0xFEFF || body[0] == 0) {
      return UTF_16BE;
    } else if (start >>> 16 == 0xFFFE || body[1] == 0) {
      return UTF_16LE;
    }
    return null;
  }

  private static List<String> labels(byte[] body, @Nullable String mimeCharset) {
    List<String> names = new ArrayList<>();
    if (mimeCharset != null && !mimeCharset.isBlank()) {
      names.add(mimeCharset.replace("\"", "").strip());
    }
    Matcher declaration =
        DECLARATION.matcher(new String(body, 0, Math.min(body.length, 1024), ISO_8859_1).trim());
    if (declaration.lookingAt()) {
      Matcher encoding = ENCODING.matcher(declaration.group());
      if (encoding.find()) {
        names.add(encoding.group(1));
      }
    }
    boolean labelled = !names.isEmpty();
    names.add(UTF_8.name());
    if (!labelled) {
      // Identities are ASCII, so a wrong guess costs an accent, where a refusal would cost a call.
      names.add("windows-1252");
    }
    return names;
  }

  private static @Nullable String decodeAs(byte[] body, String name, boolean evident) {
    Charset charset = charset(name);
    if (charset == null) {
      return null;
    }
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(body)).toString();
      // A label of UTF-16 on single octets decodes without error, but to no markup.
      return evident || text.indexOf('<') >= 0 || charset.equals(UTF_8) ? text : null;
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static @Nullable Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  private static String withoutProlog(String decoded) throws BodyException {
    // trim(), not strip(): it also takes the NUL that C programs leave at the end.
    String text = (decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded).trim();
    if (text.isEmpty()) {
      throw new BodyException("the body is empty");
    }
    Matcher declaration = DECLARATION.matcher(text);
    return declaration.lookingAt() ? text.substring(declaration.end()) : text;
  }
}
