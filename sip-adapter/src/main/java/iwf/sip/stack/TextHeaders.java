package iwf.sip.stack;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.message.SIPMessage;
import java.util.ArrayList;
import java.util.List;

/**
 * The header lines that transactions do not read, kept as they were written. JAIN-SIP carries and
 * encodes them as if they were one header. Left to itself it loses {@code Expires: 4294967295} and
 * the second line of any header that it does not know, and remembers every name for ever.
 */
@SuppressWarnings("serial") // Never serialized.
final class TextHeaders extends SIPHeader {
  private static final String NAME = "text-headers";

  private record Line(String name, String value) {
    boolean is(String wanted) {
      return name.equalsIgnoreCase(wanted);
    }
  }

  private final List<Line> lines = new ArrayList<>();

  private TextHeaders() {
    headerName = NAME;
  }

  /** Those of a message. If it has none yet, they will follow the headers that it has. */
  static TextHeaders of(SIPMessage message) {
    if (message.getHeader(NAME) instanceof TextHeaders attached) {
      return attached;
    }
    TextHeaders text = new TextHeaders();
    message.addHeader(text);
    return text;
  }

  List<String> values(String name) {
    List<String> values = new ArrayList<>();
    for (Line line : lines) {
      if (line.is(name)) {
        values.add(line.value());
      }
    }
    return values;
  }

  void add(String name, String value) {
    lines.add(new Line(name, value));
  }

  /** Replaces the first line of this name, or adds one. */
  void set(String name, String value) {
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).is(name)) {
        lines.set(i, new Line(name, value));
        return;
      }
    }
    add(name, value);
  }

  void remove(String name) {
    lines.removeIf(line -> line.is(name));
  }

  void copy(TextHeaders from, String name) {
    from.values(name).forEach(value -> add(name, value));
  }

  @Override
  public StringBuilder encode(StringBuilder out) {
    return encodeBody(out);
  }

  @Override
  protected StringBuilder encodeBody(StringBuilder out) {
    for (Line line : lines) {
      out.append(line.name()).append(": ").append(line.value()).append("\r\n");
    }
    return out;
  }

  /** JAIN-SIP compares provisional responses, and would use reflection. */
  @Override
  public boolean equals(Object other) {
    return other instanceof TextHeaders text && lines.equals(text.lines);
  }

  @Override
  public int hashCode() {
    return lines.hashCode();
  }
}
