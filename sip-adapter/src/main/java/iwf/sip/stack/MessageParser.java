package iwf.sip.stack;

import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.RequestLineParser;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP's parser, bounded, and able to say what is wrong (RFC 3261 7, 18.3). */
final class MessageParser extends StringMsgParser {
  private static final int MAX_HEADERS = 256;

  /** Lines, list entries and parameters together. */
  private static final int MAX_PIECES = 1024;

  /**
   * A message that is whole enough to answer.
   *
   * @param fault why it cannot be used, if it cannot
   */
  record Parsed(SipMessage message, @Nullable String fault) {}

  private int headers;

  private MessageParser() {}

  /** Loads the grammar, the MIME parser and the random source before the first call needs them. */
  static void warmUp() {
    String uri = "sip:warm@up.invalid";
    SipRequest request =
        SipRequest.of("INVITE", uri, uri, uri)
            .body(Multipart.join(List.of(BodyPart.text("text/plain", uri))))
            .via("SIP/2.0/UDP up.invalid");
    try {
      datagram(request.encode()).message().parts();
      datagram(SipResponse.to(request, 200, "1").encode());
    } catch (ParseException e) {
      throw new IllegalStateException("cannot read our own SIP", e);
    }
  }

  /** Octets beyond Content-Length are ignored; without one the body is the rest. */
  static Parsed datagram(byte[] octets) throws ParseException {
    int start = 0;
    while (start < octets.length && endsLine(octets[start])) {
      start++;
    }
    int end = start;
    while (end < octets.length && !endsHead(octets, start, end)) {
      end++;
    }
    SipMessage message = head(Arrays.copyOfRange(octets, start, end));
    long length = message.number("Content-Length").orElse(octets.length - end);
    message.content(Arrays.copyOfRange(octets, end, (int) Math.min(octets.length, end + length)));
    message.received = octets;
    return check(message);
  }

  private static boolean endsLine(byte octet) {
    return octet == '\r' || octet == '\n';
  }

  private static boolean endsHead(byte[] octets, int start, int end) {
    return end - start >= 3
        && octets[end - 1] == '\n'
        && (octets[end - 2] == '\n' || (octets[end - 2] == '\r' && octets[end - 3] == '\n'));
  }

  /** The start line and headers, unchecked. */
  static SipMessage head(byte[] octets) throws ParseException {
    if (octets.length == 0 || octets[0] <= ' ') {
      throw new ParseException("no start line", 0);
    }
    int pieces = Footprint.piecesIn(octets);
    require(pieces <= MAX_PIECES, "too many header fields and parameters");
    byte[] head = unfolded(octets);
    SipMessage message =
        SipMessage.wrap(
            Grammar.parse(
                "message", () -> new MessageParser().parseSIPMessage(head, false, false, null)));
    message.headFootprint = Footprint.ofHead(octets.length, pieces);
    return message;
  }

  /**
   * JAIN-SIP joins folded lines with no space between them, in quadratic time, and loses the last
   * header unless an empty line follows.
   */
  private static byte[] unfolded(byte[] octets) {
    byte[] head = Arrays.copyOf(octets, octets.length + 2);
    Arrays.fill(head, octets.length, head.length, (byte) '\n');
    for (int i = octets.length - 2; i > 0; i--) {
      if (endsLine(head[i]) && (head[i + 1] == ' ' || head[i + 1] == '\t')) {
        head[i] = ' ';
      }
    }
    return head;
  }

  @Override
  protected SIPMessage processFirstLine(String line, ParseExceptionListener none, byte[] head)
      throws ParseException {
    if (line.startsWith("SIP/")) {
      SIPMessage message = super.processFirstLine(line, none, head);
      require(
          message instanceof SIPResponse response
              && response.getStatusCode() >= 100
              && response.getStatusCode() <= 699,
          "malformed status line");
      return message;
    }
    int space = line.indexOf(' ');
    require(space > 0 && line.lastIndexOf(" SIP/2.0") > space, "not a request line");
    ReceivedRequest request = new ReceivedRequest();
    try {
      request.setRequestLine(
          Grammar.parse("request line", () -> new RequestLineParser(Grammar.line(line)).parse()));
    } catch (ParseException answerable) {
      request.setMethod(line.substring(0, space));
    }
    return request;
  }

  @Override
  protected void processHeader(
      String line, SIPMessage message, ParseExceptionListener none, byte[] head)
      throws ParseException {
    require(++headers <= MAX_HEADERS, "too many headers");
    int colon = line.indexOf(':');
    if (colon > 0) {
      String name = fullName(line.substring(0, colon).strip());
      SipMessage.append(message, name, line.substring(colon + 1).strip());
    }
  }

  /** Throws if the message cannot even be answered. */
  static Parsed check(SipMessage message) throws ParseException {
    Via via = message.jain().getTopmostVia();
    require(via != null && via.getPort() <= 0xFFFF, "missing or malformed Via");
    try {
      checkHeaders(message);
      return new Parsed(message, null);
    } catch (ParseException e) {
      return new Parsed(message, e.getMessage());
    }
  }

  private static void checkHeaders(SipMessage message) throws ParseException {
    SIPMessage jain = message.jain();
    if (!(jain.getCSeq() instanceof CSeq cseq)) {
      throw new ParseException("malformed CSeq", 0);
    }
    if (message instanceof SipRequest request) {
      require(request.jain.getRequestURI() != null, "malformed request line");
      require(cseq.getMethod().equalsIgnoreCase(request.method()), "CSeq names another method");
      // Spelt otherwise, its response would never complete the transaction.
      cseq.setMethod(request.method());
    }
    require(!message.callId().isEmpty(), "no Call-ID");
    require(jain.getFrom() != null, "missing or malformed From");
    require(jain.getTo() != null, "missing or malformed To");
    if (message.header("Content-Length").isPresent()) {
      OptionalLong length = message.number("Content-Length");
      require(length.isPresent(), "malformed Content-Length");
      require(length.getAsLong() == message.content().length, "body shorter than Content-Length");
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
