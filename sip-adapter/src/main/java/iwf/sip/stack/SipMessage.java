package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What requests and responses share. Header names match in any case, and compact names have been
 * spelt out. A message that the stack hands over has a sound Via, From, To, Call-ID and CSeq.
 */
public abstract sealed class SipMessage permits SipRequest, SipResponse {
  /** The most octets in a message, either way. */
  public static final int MAX_SIZE = 65_535;

  record Header(String name, String value) {}

  final List<Header> headers = new ArrayList<>();
  byte[] content = new byte[0];

  SipMessage() {}

  abstract String startLine();

  /** The first header of this name. */
  public Optional<String> header(String name) {
    for (Header header : headers) {
      if (header.name().equalsIgnoreCase(name)) {
        return Optional.of(header.value());
      }
    }
    return Optional.empty();
  }

  /** The first header of this name, split into value and parameters. */
  public Optional<HeaderValue> value(String name) {
    return header(name).map(HeaderValue::parse);
  }

  /** Each entry of a comma-separated header, however many lines it takes. */
  public List<String> list(String name) {
    List<String> entries = new ArrayList<>();
    for (Header header : headers) {
      if (header.name().equalsIgnoreCase(name)) {
        entries.addAll(HeaderValue.split(header.value(), ','));
      }
    }
    entries.removeIf(String::isEmpty);
    return entries;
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
    return header("Call-ID").orElse("");
  }

  public long cseq() {
    String cseq = header("CSeq").orElse("");
    return HeaderValue.number(cseq.substring(0, cseq.indexOf(' ') + 1).strip()).orElse(0);
  }

  /** The request's method; for a response, that of the request it answers. */
  public String method() {
    String cseq = header("CSeq").orElse("");
    return cseq.substring(cseq.lastIndexOf(' ') + 1);
  }

  public NameAddress from() {
    return address("From").orElseThrow();
  }

  public NameAddress to() {
    return address("To").orElseThrow();
  }

  /** The first address in a header such as Contact or Route; empty if absent or malformed. */
  public Optional<NameAddress> address(String name) {
    List<String> entries = list(name);
    boolean single = name.equals("From") || name.equals("To");
    try {
      return entries.isEmpty()
          ? Optional.empty()
          : Optional.of(NameAddress.parse(single ? header(name).orElseThrow() : entries.get(0)));
    } catch (ParseException e) {
      return Optional.empty();
    }
  }

  /** The parts of a multipart body, the body itself if it is not multipart, or none. */
  public List<BodyPart> parts() throws ParseException {
    return content.length == 0
        ? List.of()
        : Multipart.split(new BodyPart(header("Content-Type").orElse(""), content));
  }

  /** The tag of From or To; empty if there is none. */
  String tag(String name) {
    return value(name).flatMap(value -> value.parameter("tag")).orElse("");
  }

  String branch() {
    List<String> vias = list("Via");
    return vias.isEmpty() ? "" : HeaderValue.parse(vias.get(0)).parameter("branch").orElse("");
  }

  void append(String name, String value) {
    headers.add(new Header(name, oneLine(value)));
  }

  void replace(String name, String value) {
    for (int i = 0; i < headers.size(); i++) {
      if (headers.get(i).name().equalsIgnoreCase(name)) {
        headers.set(i, new Header(name, oneLine(value)));
        return;
      }
    }
    append(name, value);
  }

  void copy(SipMessage from, String name) {
    from.headers.stream().filter(h -> h.name().equalsIgnoreCase(name)).forEach(headers::add);
  }

  void attach(BodyPart body) {
    replace("Content-Type", body.contentType());
    content = body.content();
  }

  /** No value can start another header. */
  static String oneLine(String text) {
    return text.replace('\r', ' ').replace('\n', ' ');
  }

  /** The message on the wire, with these lines put before its headers. */
  byte[] encode(String firstHeaders) {
    StringBuilder text = new StringBuilder(1024).append(startLine()).append("\r\n");
    text.append(firstHeaders);
    for (Header header : headers) {
      if (!header.name().equalsIgnoreCase("Content-Length")) {
        text.append(header.name()).append(": ").append(header.value()).append("\r\n");
      }
    }
    text.append("Content-Length: ").append(content.length).append("\r\n\r\n");
    byte[] head = text.toString().getBytes(UTF_8);
    byte[] whole = Arrays.copyOf(head, head.length + content.length);
    System.arraycopy(content, 0, whole, head.length, content.length);
    return whole;
  }

  @Override
  public String toString() {
    return startLine() + " (" + callId() + ")";
  }
}
