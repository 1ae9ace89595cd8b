package iwf.bench.load;

import java.net.InetSocketAddress;

/** A SIP message, read no further than the generator needs. It knows only full header names. */
record SipText(String text) {
  boolean isResponse() {
    return text.startsWith("SIP/2.0 ");
  }

  int status() {
    return Integer.parseInt(text, 8, 11, 10);
  }

  String method() {
    return text.substring(0, text.indexOf(' '));
  }

  /** The first of this name, or else empty. */
  String header(String name) {
    return between("\r\n" + name + ": ", "\r\n");
  }

  String contact() {
    String contact = header("Contact");
    return contact.substring(contact.indexOf('<') + 1, contact.indexOf('>'));
  }

  /** Where its SDP takes this kind of media. */
  InetSocketAddress media(String kind) {
    return new InetSocketAddress(
        between("\nc=IN IP4 ", "\r"), Integer.parseInt(between("\nm=" + kind + " ", " ")));
  }

  /** What lies between the first of one text and the next of another, or else empty. */
  String between(String before, String after) {
    int at = text.indexOf(before);
    int from = at + before.length();
    return at < 0 ? "" : text.substring(from, text.indexOf(after, from));
  }

  static String lines(String text) {
    return text.replace("\n", "\r\n");
  }

  /** Itself, unless it is a refusal. */
  SipText ok() {
    if (status() != 200) {
      throw new IllegalStateException(between("SIP/2.0 ", "\r") + " " + header("Warning"));
    }
    return this;
  }
}
