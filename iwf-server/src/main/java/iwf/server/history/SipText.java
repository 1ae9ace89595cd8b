package iwf.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The little that a record needs from a SIP message, read without parsing the rest. */
final class SipText {
  private static final Pattern AUDIO = Pattern.compile("\nm=audio (\\d{1,5}) ");
  private static final Pattern STATUS = Pattern.compile("SIP/2\\.0 (\\d{3})");
  private static final Pattern URI = Pattern.compile("sips?:[^\\s<>;]++");
  private static final int MAX_WORDS = 200;

  private final String text;
  private final String firstLine;
  private final int status;

  SipText(byte[] octets) {
    text = new String(octets, UTF_8).stripLeading();
    firstLine = lineAt(0);
    Matcher response = STATUS.matcher(firstLine);
    status = response.lookingAt() ? Integer.parseInt(response.group(1)) : 0;
  }

  /** 0 for a request. */
  int status() {
    return status;
  }

  String callId() {
    return header("Call-ID", "i");
  }

  String cseq() {
    return header("CSeq", "CSeq");
  }

  /** A response has its request's. */
  String method() {
    String cseq = cseq();
    return cseq.substring(cseq.lastIndexOf(' ') + 1);
  }

  boolean opensCall() {
    return firstLine.startsWith("INVITE ") && !header("To", "t").contains("tag=");
  }

  String label() {
    return clip(
        status == 0 ? method() : firstLine.substring("SIP/2.0 ".length()) + " (" + method() + ")");
  }

  /** Of a response of 300 or more. A warning says more than the status. */
  String reason() {
    String warning = header("Warning", "Warning");
    int open = warning.indexOf('"');
    int close = warning.lastIndexOf('"');
    return Reasons.ofStatus(status)
        + (close > open + 1 ? " Warning: " + clip(warning.substring(open + 1, close)) + "." : "");
  }

  OptionalInt speechPort() {
    int at = text.indexOf("\nm=audio ");
    Matcher audio = AUDIO.matcher(text).region(Math.max(at, 0), text.length());
    return audio.lookingAt()
        ? OptionalInt.of(Integer.parseInt(audio.group(1)))
        : OptionalInt.empty();
  }

  boolean isPrivateCall() {
    return text.contains("session-type>private<") || text.contains("session-type>first-to-answer<");
  }

  Optional<String> caller() {
    return element("mcptt-calling-user-id").or(() -> uri(header("From", "f")));
  }

  Optional<String> target() {
    return element("mcptt-calling-group-id")
        .or(() -> element("mcptt-request-uri"))
        .or(() -> uri(header("To", "t")));
  }

  private Optional<String> element(String name) {
    int open = text.indexOf(name);
    int close = text.indexOf(name, open + 1);
    return close < 0 ? Optional.empty() : uri(text.substring(open, close));
  }

  private static Optional<String> uri(String text) {
    return URI.matcher(text).results().findFirst().map(found -> clip(found.group()));
  }

  /** Empty if there is none. */
  private String header(String name, String compact) {
    for (int at = text.indexOf('\n') + 1;
        at > 0 && at < text.length();
        at = text.indexOf('\n', at) + 1) {
      if (text.charAt(at) == '\r' || text.charAt(at) == '\n') {
        break;
      }
      if (text.regionMatches(true, at, name, 0, name.length())
          || text.regionMatches(true, at, compact, 0, compact.length())) {
        String line = lineAt(at);
        int colon = line.indexOf(':');
        String found = line.substring(0, Math.max(colon, 0)).strip();
        if (found.equalsIgnoreCase(name) || found.equalsIgnoreCase(compact)) {
          return line.substring(colon + 1).strip();
        }
      }
    }
    return "";
  }

  private String lineAt(int start) {
    int end = text.indexOf('\n', start);
    return text.substring(start, end < 0 ? text.length() : end).strip();
  }

  private static String clip(String words) {
    return words.length() > MAX_WORDS ? words.substring(0, MAX_WORDS) : words;
  }
}
