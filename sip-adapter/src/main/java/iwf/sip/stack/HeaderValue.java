package iwf.sip.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A header value of the form {@code value;name=value;flag} (RFC 3261 7.3.1).
 *
 * @param parameters by lower-case name, without quotes; a flag's value is empty
 */
public record HeaderValue(String value, Map<String, String> parameters) {
  /** The largest delta-seconds (RFC 3261 20.19). */
  public static final long MAX_NUMBER = 0xFFFF_FFFFL;

  public static HeaderValue parse(String text) {
    List<String> pieces = split(text, ';');
    Map<String, String> parameters = new HashMap<>();
    for (String piece : pieces.subList(1, pieces.size())) {
      int equals = piece.indexOf('=');
      String name = equals < 0 ? piece : piece.substring(0, equals).strip();
      String value = equals < 0 ? "" : unquote(piece.substring(equals + 1).strip());
      parameters.putIfAbsent(name.toLowerCase(Locale.ROOT), value);
    }
    return new HeaderValue(pieces.get(0), Map.copyOf(parameters));
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  /** Whether the value, less its parameters, is this token in any case. */
  public boolean is(String token) {
    return value.equalsIgnoreCase(token);
  }

  /** Decimal digits as a number, capped at {@link #MAX_NUMBER}; empty for any other text. */
  public static OptionalLong number(String digits) {
    long number = 0;
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      if (c < '0' || c > '9') {
        return OptionalLong.empty();
      }
      number = Math.min(MAX_NUMBER, number * 10 + (c - '0'));
    }
    return digits.isEmpty() ? OptionalLong.empty() : OptionalLong.of(number);
  }

  /** Any text as a quoted-string. */
  public static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static String unquote(String text) {
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1") : text;
  }

  /** Splits at each separator that is outside quotes and angle brackets. */
  static List<String> split(String text, char separator) {
    List<String> pieces = new ArrayList<>();
    boolean quoted = false;
    boolean bracketed = false;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quoted && c == '\\') {
        i++;
      } else if (c == '"' && !bracketed) {
        quoted = !quoted;
      } else if (!quoted && (c == '<' || c == '>')) {
        bracketed = c == '<';
      } else if (!quoted && !bracketed && c == separator) {
        pieces.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    pieces.add(text.substring(start).strip());
    return pieces;
  }
}
