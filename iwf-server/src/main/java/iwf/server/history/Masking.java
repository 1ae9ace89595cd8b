package iwf.server.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Overwrites a SIP message's secrets with {@code x}, octet for octet, so that Content-Length still
 * holds. It works on text, because a malformed message is the one that is most worth a look.
 */
final class Masking {
  /** Of a challenge or of credentials. Whatever else is there may be a secret. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(?<![\\w-])(?:(?:username|realm|uri|algorithm|qop|nc|stale)=(?:\"[^\"]*+\"|[\\w-]++)"
              + "|(?:response|c?nonce|nextnonce|opaque|rspauth|auts|[ci]k)=|(?:digest|bearer|basic)(?=\\s))|[\",\\s]");

  private static final Pattern BOUNDARY =
      Pattern.compile("boundary\\s*+=\\s*+\"?([^\";\\r\\n]{1,70})");
  private static final Pattern URI_PASSWORD =
      Pattern.compile("sips?:[^\\s:@<>;,\"]{1,256}+:([^\\s:@<>;\"]{1,256}+)@");
  private static final Pattern JWT = Pattern.compile("eyj[\\w-]{10,}+\\.[\\w.-]++");
  private static final Pattern VALUE =
      Pattern.compile("\\s*+=\\s*+(?:\"([^\"]*+)|'([^']*+)|([^\\s;,>&]*+))");

  private final byte[] octets;

  /** In lower case, with a character for each octet. */
  private final String text;

  private Masking(byte[] message) {
    octets = message.clone();
    text = new String(message, ISO_8859_1).toLowerCase(Locale.ROOT);
  }

  static byte[] of(byte[] message) {
    Masking masking = new Masking(message);
    masking.lines();
    for (String word : List.of("token", "password", "ciphervalue")) {
      masking.named(word);
    }
    masking.each("eyj", JWT, 0);
    masking.each("sip", URI_PASSWORD, 1);
    masking.unreadable();
    return masking.octets;
  }

  /** Headers, at any depth, since a third-party REGISTER carries a whole message; and SDP. */
  private void lines() {
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = endOfLine(start);
      if (text.startsWith("a=key-mgmt:", start) || text.startsWith("a=crypto:", start)) {
        int space = text.indexOf(' ', start);
        hide(space < 0 || space > end ? text.indexOf(':', start) + 1 : space, end);
      } else if (text.startsWith("k=", start)) {
        hide(start + 2, end);
      } else if ("apwce".indexOf(text.charAt(start)) >= 0) {
        header(start, end);
      }
    }
  }

  private void header(int start, int endOfLine) {
    int colon = start;
    while (colon < endOfLine && text.charAt(colon) != ':') {
      colon++;
    }
    if (colon == endOfLine) {
      return;
    }
    int end = endOfLine;
    while (text.startsWith(" ", end + 1) || text.startsWith("\t", end + 1)) {
      end = endOfLine(end + 1);
    }
    switch (text.substring(start, colon).strip()) {
      case "authorization",
          "proxy-authorization",
          "www-authenticate",
          "proxy-authenticate",
          "authentication-info",
          "proxy-authentication-info" -> {
        int from = colon + 1;
        for (Matcher harmless = HARMLESS.matcher(text).region(from, end);
            harmless.find();
            from = harmless.end()) {
          hide(from, harmless.start());
        }
        hide(from, end);
      }
      case "content-type", "c" -> {
        if (text.substring(colon, end).contains("mikey")) {
          hideContent(end);
        }
      }
      case "content-encoding", "e", "content-transfer-encoding" -> {
        if (!Set.of("identity", "binary", "7bit", "8bit")
            .contains(text.substring(colon + 1, end).strip())) {
          hideContent(end);
        }
      }
      default -> {}
    }
  }

  /** Of the part, or the message, whose header ends here. */
  private void hideContent(int header) {
    int start = header;
    while (start < text.length()
        && !text.startsWith("\n\r\n", start)
        && !text.startsWith("\n\n", start)) {
      start = endOfLine(start + 1);
    }
    start = Math.min(text.length(), endOfLine(start + 1) + 1);
    int end = text.length();
    for (Matcher boundary = BOUNDARY.matcher(text).region(0, header); boundary.find(); ) {
      String delimiter = "\n--" + boundary.group(1).strip();
      int next = text.indexOf(delimiter, start - 1);
      if (next >= 0 && text.lastIndexOf(delimiter, header) >= 0) {
        end = Math.min(end, next);
      }
    }
    hide(start, end);
  }

  /** An XML element, an attribute or a parameter whose name ends in this word. */
  private void named(String word) {
    Matcher value = VALUE.matcher(text);
    for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      int name = at;
      while (name > 0 && at - name < 100 && isInName(text.charAt(name - 1))) {
        name--;
      }
      int after = at + word.length();
      if (text.startsWith("<", name - 1) && !text.startsWith("sip:", name)) {
        int open = text.indexOf('>', after);
        if (open >= 0 && text.charAt(open - 1) != '/') {
          int close = text.indexOf("</" + text.substring(name, after), open);
          at = close < 0 ? text.length() : close;
          hide(open + 1, at);
        }
      } else if (value.region(after, text.length()).lookingAt()) {
        for (int form = 1; form <= value.groupCount(); form++) {
          hide(value.start(form), value.end(form));
        }
        at = value.end();
      }
    }
  }

  private static boolean isInName(char c) {
    return Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == ':' || c == '.';
  }

  private void each(String lead, Pattern pattern, int group) {
    Matcher match = pattern.matcher(text);
    for (int at = text.indexOf(lead); at >= 0; at = text.indexOf(lead, at + 1)) {
      if ((at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))
          && match.region(at, text.length()).lookingAt()) {
        hide(match.start(group), match.end(group));
        at = match.end();
      }
    }
  }

  /** What is binary, or in UTF-16, cannot be searched for secrets. */
  private void unreadable() {
    for (int at = text.indexOf(0); at >= 0; at = text.indexOf(0, at + 1)) {
      if (octets[at] == 0) {
        hide(at, octets.length);
        return;
      }
    }
  }

  private int endOfLine(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  private void hide(int from, int to) {
    for (int i = from; i < to; i++) {
      if (octets[i] != '\r' && octets[i] != '\n' && octets[i] != ' ') {
        octets[i] = 'x';
      }
    }
  }
}
