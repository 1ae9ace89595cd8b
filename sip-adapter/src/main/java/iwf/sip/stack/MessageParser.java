package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.parser.CSeqParser;
import gov.nist.javax.sip.parser.RequestLineParser;
import gov.nist.javax.sip.parser.StatusLineParser;
import gov.nist.javax.sip.parser.ViaParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Octets to messages (RFC 3261 7, 18.3). */
final class MessageParser {
  private static final int MAX_HEADERS = 256;

  /**
   * A message that is whole enough to answer.
   *
   * @param viaPort where the top Via wants answers
   * @param fault why it cannot be used, if it cannot
   */
  record Parsed(SipMessage message, String viaHost, int viaPort, @Nullable String fault) {}

  private MessageParser() {}

  /** Loads the grammar, the MIME parser and the random source before the first call needs them. */
  static void warmUp() {
    String uri = "sip:warm@up.invalid";
    SipRequest request =
        SipRequest.of("INVITE", uri, uri, uri)
            .body(Multipart.join(List.of(BodyPart.text("text/plain", uri))));
    try {
      datagram(request.encode("Via: SIP/2.0/UDP up.invalid\r\n")).message().parts();
      datagram(SipResponse.to(request, 200, "1").encode("Via: SIP/2.0/UDP up.invalid\r\n"));
    } catch (ParseException e) {
      throw new IllegalStateException("cannot read our own SIP", e);
    }
  }

  /** Octets beyond Content-Length are ignored; without one the body is the rest. */
  static Parsed datagram(byte[] octets) throws ParseException {
    int start = 0;
    while (start < octets.length && (octets[start] == '\r' || octets[start] == '\n')) {
      start++;
    }
    int end = start;
    while (end < octets.length && !endsHead(octets, start, end)) {
      end++;
    }
    SipMessage message = head(new String(octets, start, end - start, UTF_8));
    long length = message.number("Content-Length").orElse(octets.length - end);
    message.content = Arrays.copyOfRange(octets, end, (int) Math.min(octets.length, end + length));
    return check(message);
  }

  private static boolean endsHead(byte[] octets, int start, int end) {
    return end - start >= 3
        && octets[end - 1] == '\n'
        && (octets[end - 2] == '\n' || (octets[end - 2] == '\r' && octets[end - 3] == '\n'));
  }

  /** The start line and headers, unchecked. */
  static SipMessage head(String text) throws ParseException {
    List<String> lines = unfold(text);
    if (lines.isEmpty() || lines.size() > MAX_HEADERS) {
      throw new ParseException("no start line, or too many headers", 0);
    }
    SipMessage message = start(lines.get(0));
    for (String line : lines.subList(1, lines.size())) {
      int colon = line.indexOf(':');
      if (colon > 0) {
        String name = fullName(line.substring(0, colon).strip());
        message.append(name, line.substring(colon + 1).strip());
      }
    }
    return message;
  }

  private static List<String> unfold(String text) {
    List<StringBuilder> lines = new ArrayList<>();
    for (String line : text.lines().toList()) {
      if (line.isBlank()) {
        continue;
      }
      if (!lines.isEmpty() && (line.charAt(0) == ' ' || line.charAt(0) == '\t')) {
        lines.get(lines.size() - 1).append(' ').append(line.strip());
      } else {
        lines.add(new StringBuilder(line));
      }
    }
    return lines.stream().map(StringBuilder::toString).toList();
  }

  private static SipMessage start(String line) throws ParseException {
    if (line.startsWith("SIP/")) {
      StatusLine status =
          Grammar.parse("status line", () -> new StatusLineParser(line + "\n").parse());
      if (status.getStatusCode() < 100 || status.getStatusCode() > 699) {
        throw new ParseException("status out of range", 0);
      }
      return new SipResponse(status.getStatusCode(), status.getReasonPhrase());
    }
    int first = line.indexOf(' ');
    int last = line.lastIndexOf(" SIP/2.0");
    if (first <= 0 || last <= first) {
      throw new ParseException("malformed request line", 0);
    }
    return new SipRequest(line.substring(0, first), line.substring(first, last).strip());
  }

  /** Throws if the message cannot even be answered. */
  static Parsed check(SipMessage message) throws ParseException {
    String top = message.list("Via").stream().findFirst().orElse("");
    String sentBy = "Via: " + HeaderValue.parse(top).value() + "\n";
    Via via =
        Grammar.parse("Via", () -> (Via) ((ViaList) new ViaParser(sentBy).parse()).getFirst());
    if (via.getPort() > 0xFFFF) {
      throw new ParseException("malformed Via", 0);
    }
    String fault = null;
    try {
      checkHeaders(message);
    } catch (ParseException e) {
      fault = e.getMessage();
    }
    int port = via.getPort() > 0 ? via.getPort() : SipUri.DEFAULT_PORT;
    return new Parsed(message, via.getHost(), port, fault);
  }

  private static void checkHeaders(SipMessage message) throws ParseException {
    String line = "CSeq: " + message.header("CSeq").orElse("") + "\n";
    CSeq cseq = Grammar.parse("CSeq", () -> (CSeq) new CSeqParser(line).parse());
    message.replace("CSeq", cseq.getSeqNumber() + " " + cseq.getMethod());
    if (message instanceof SipRequest request) {
      Grammar.parse(
          "request line", () -> new RequestLineParser(request.startLine() + "\n").parse());
      Grammar.parse("Request-URI", request::uri);
      require(cseq.getMethod().equalsIgnoreCase(request.method()), "CSeq names another method");
    }
    require(!message.callId().isEmpty(), "no Call-ID");
    require(message.address("From").isPresent(), "missing or malformed From");
    require(message.address("To").isPresent(), "missing or malformed To");
    if (message.header("Content-Length").isPresent()) {
      OptionalLong length = message.number("Content-Length");
      require(length.isPresent(), "malformed Content-Length");
      require(length.getAsLong() == message.content.length, "body shorter than Content-Length");
    }
  }

  private static void require(boolean condition, String fault) throws ParseException {
    if (!condition) {
      throw new ParseException(fault, 0);
    }
  }

  private static String fullName(String name) {
    return switch (name.length() == 1 ? name.toLowerCase(Locale.ROOT) : "") {
      case "a" -> "Accept-Contact";
      case "c" -> "Content-Type";
      case "e" -> "Content-Encoding";
      case "f" -> "From";
      case "i" -> "Call-ID";
      case "k" -> "Supported";
      case "l" -> "Content-Length";
      case "m" -> "Contact";
      case "o" -> "Event";
      case "s" -> "Subject";
      case "t" -> "To";
      case "u" -> "Allow-Events";
      case "v" -> "Via";
      case "x" -> "Session-Expires";
      default -> name;
    };
  }
}
