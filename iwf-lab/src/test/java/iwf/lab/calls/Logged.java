package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A SIP message as SIPp received it, read without the gateway's parsers. */
record Logged(String text) {
  Logged assertStarts(String start) {
    assertTrue(text.startsWith(start), text);
    return this;
  }

  Logged assertStatus(int status) {
    return assertStarts("SIP/2.0 " + status + " ");
  }

  Logged assertWarning(int code) {
    assertEquals(Integer.toString(code), find("\nWarning: 399 \\S+ \"(\\d+) "), text);
    return this;
  }

  Logged assertHeader(String name, String value) {
    assertEquals(value, header(name), text);
    return this;
  }

  /** Compares the text in an element. That of its children is joined by spaces. */
  Logged assertElement(String name, Object value) {
    String content = find("<" + name + "(?: [^>]*)?>(.*?)</" + name + ">");
    assertEquals(value.toString(), content.replaceAll("(<[^>]*>|\\s)+", " ").strip(), text);
    return this;
  }

  /** Compares the names in {@code <private-call-params>}. */
  Logged assertTerms(String names) {
    String content = find("<private-call-params>(.*)</private-call-params>");
    assertEquals(names, content.replaceAll("[<>/\\s]+", " ").strip());
    return this;
  }

  Logged assertListed(Object recipient) {
    assertEquals(recipient.toString(), find("<list>\\s*<entry uri=\"([^\"]*)\"/>\\s*</list>"));
    return this;
  }

  /** Compares the first group of each match, in any order. */
  Logged assertAll(String pattern, String... values) {
    assertEquals(
        Stream.of(values).sorted().toList(),
        Pattern.compile(pattern)
            .matcher(text)
            .results()
            .map(match -> match.group(1))
            .sorted()
            .toList(),
        text);
    return this;
  }

  String header(String name) {
    return find("\n" + name + ": ([^\n]*)");
  }

  /** That of an SDP media line. */
  int port(String media) {
    return Integer.parseInt(find("\nm=" + media + " (\\d+) "));
  }

  String callId() {
    return find("\nCall-ID: *([^\n]*)");
  }

  String contactUri() {
    return find("\nContact: <([^>]*)>");
  }

  String mcpttInfo() {
    return find("(<mcpttinfo.*</mcpttinfo>)");
  }

  private String find(String pattern) {
    Matcher matcher = Pattern.compile(pattern, Pattern.DOTALL).matcher(text);
    assertTrue(matcher.find(), () -> "no " + pattern + " in " + text);
    return matcher.group(1);
  }
}
