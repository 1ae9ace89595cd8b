package iwf.sip.stack;

import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.SIPHeaderList;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What requests and responses share: a view of one JAIN-SIP message. Header names match in any
 * case, and compact names have been spelt out. A message that the stack hands over has a sound Via,
 * From, To, Call-ID and CSeq.
 */
public abstract sealed class SipMessage permits SipRequest, SipResponse {
  /** The most octets in a message, either way. */
  public static final int MAX_SIZE = 65_535;

  /** What transactions match on, or copy to an ACK or CANCEL. The rest are {@link TextHeaders}. */
  private static final List<String> PARSED =
      List.of("Via", "From", "To", "Call-ID", "CSeq", "Route", "Max-Forwards");

  private static final byte[] NO_CONTENT = {};

  static {
    // A line for each Via and Route, which is what simple peers expect.
    SIPHeaderList.setPrettyEncode(true);
  }

  /** The start line, headers and any body as they came; empty in a message of our own. */
  byte[] received = NO_CONTENT;

  /** The {@link Footprint} of one that was received, but for its body. */
  int headFootprint;

  SipMessage() {}

  static SipMessage wrap(SIPMessage jain) {
    return jain instanceof SIPRequest request
        ? new SipRequest(request)
        : new SipResponse((SIPResponse) jain);
  }

  abstract SIPMessage jain();

  /** Reads a {@code message/sip} body. It is not checked, so ask it only for what may be absent. */
  public static SipMessage parse(byte[] octets) throws ParseException {
    return MessageParser.datagram(octets).message();
  }

  /** The whole body, an octet to a character, to be searched. */
  public String bodyText() {
    return new String(content(), StandardCharsets.ISO_8859_1);
  }

  /** The first header of this name. */
  public Optional<String> header(String name) {
    List<String> values = values(name);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
  }

  /** The first header of this name, split into value and parameters. */
  public Optional<HeaderValue> value(String name) {
    return header(name).map(HeaderValue::parse);
  }

  /** Each entry of a comma-separated header, however many lines it takes. */
  public List<String> list(String name) {
    List<String> entries = new ArrayList<>();
    values(name).forEach(value -> entries.addAll(HeaderValue.split(value, ',')));
    entries.removeIf(String::isEmpty);
    return entries;
  }

  List<String> values(String name) {
    List<String> text = TextHeaders.of(jain()).values(name);
    if (!isParsed(name)) {
      return text;
    }
    List<String> values = new ArrayList<>();
    jain().getHeaders(name).forEachRemaining(header -> values.add(header.getHeaderValue()));
    values.addAll(text);
    return values;
  }

  /** Whether a header such as Allow or Supported lists a token. */
  public boolean lists(String name, String token) {
    return list(name).stream().anyMatch(token::equalsIgnoreCase);
  }

  /** The number in a header such as Expires, up to 4294967295; empty if absent or not a number. */
  public OptionalLong number(String name) {
    return HeaderValue.number(value(name).map(HeaderValue::value).orElse(""));
  }

  public String callId() {
    return jain().getCallId() == null ? "" : jain().getCallId().getCallId();
  }

  public long cseq() {
    return jain().getCSeq().getSeqNumber();
  }

  /** The request's method; for a response, that of the request it answers. */
  public String method() {
    return jain().getCSeq().getMethod();
  }

  public NameAddress from() {
    return NameAddress.of((From) jain().getFrom());
  }

  public NameAddress to() {
    return NameAddress.of((To) jain().getTo());
  }

  /** The first address in a header such as Contact or Route; empty if absent or malformed. */
  public Optional<NameAddress> address(String name) {
    List<String> entries = list(name);
    try {
      return entries.isEmpty() ? Optional.empty() : Optional.of(NameAddress.parse(entries.get(0)));
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  /** The parts of a multipart body, the body itself if it is not multipart, or none. */
  public List<BodyPart> parts() throws ParseException {
    return content().length == 0 ? List.of() : Multipart.split(wholeBody());
  }

  /** The body as it is, with no copy. */
  public BodyPart wholeBody() {
    return new BodyPart(header("Content-Type").orElse(""), content());
  }

  /** Replaces the body: with none, with one part, or with a multipart of several. */
  public void setParts(List<BodyPart> parts) {
    if (parts.isEmpty()) {
      TextHeaders.of(jain()).remove("Content-Type");
      content(NO_CONTENT);
    } else {
      attach(parts.size() == 1 ? parts.get(0) : Multipart.join(parts));
    }
  }

  /** Removes every header of this name, which must not be one that transactions read. */
  public void remove(String name) {
    TextHeaders.of(jain()).remove(name);
  }

  /** Empty if there is none. */
  String fromTag() {
    return Objects.requireNonNullElse(jain().getFromTag(), "");
  }

  String toTag() {
    return Objects.requireNonNullElse(jain().getToTag(), "");
  }

  String branch() {
    return Objects.requireNonNullElse(jain().getTopmostVia().getBranch(), "");
  }

  byte[] content() {
    return Objects.requireNonNullElse(jain().getRawContent(), NO_CONTENT);
  }

  void content(byte[] octets) {
    jain().setMessageContent(octets);
  }

  /** What JAIN-SIP cannot parse stays text, and so do later lines of its name, to keep order. */
  static void append(SIPMessage message, String name, String value) {
    TextHeaders text = TextHeaders.of(message);
    String line = oneLine(value);
    if (!isParsed(name) || !text.values(name).isEmpty()) {
      text.add(name, line);
      return;
    }
    try {
      message.attachHeader(Grammar.header(name, line), false);
    } catch (ParseException e) {
      text.add(name, line);
    }
  }

  /** Replaces the first header of this name, or adds one. */
  public void replace(String name, String value) {
    if (isParsed(name)) {
      jain().setHeader(Grammar.ownHeader(name, oneLine(value)));
    } else {
      TextHeaders.of(jain()).set(name, oneLine(value));
    }
  }

  private static boolean isParsed(String name) {
    for (String parsed : PARSED) {
      if (parsed.equalsIgnoreCase(name)) {
        return true;
      }
    }
    return false;
  }

  void attach(BodyPart body) {
    replace("Content-Type", body.contentType());
    content(body.content());
  }

  /** No value can start another header. */
  static String oneLine(String text) {
    return text.replace('\r', ' ').replace('\n', ' ');
  }

  byte[] encode() {
    return encode(jain());
  }

  /** JAIN-SIP writes the given transport into the top Via, which must stay as it is. */
  static byte[] encode(SIPMessage message) {
    return message.encodeAsBytes(message.getTopmostVia().getTransport());
  }

  @Override
  public String toString() {
    return jain().getFirstLine().strip() + " (" + callId() + ")";
  }

  int footprint() {
    return headFootprint + Footprint.ofBody(content().length);
  }
}
