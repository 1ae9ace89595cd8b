package iwf.sip.stack;

import java.text.ParseException;

/** A request. The stack adds Via and Content-Length as it sends; do not change it afterwards. */
public final class SipRequest extends SipMessage {
  private final String method;
  private String uri;
  int viaPort = SipUri.DEFAULT_PORT;

  SipRequest(String method, String uri) {
    this.method = method;
    this.uri = oneLine(uri);
  }

  /**
   * A request outside any dialog, with a new Call-ID and From tag, CSeq 1 and Max-Forwards. To
   * refresh a registration, {@link #set} the earlier Call-ID and the next CSeq.
   *
   * @param from a URI, without angle brackets; so are the other two
   */
  public static SipRequest of(String method, String uri, String from, String to) {
    return new SipRequest(method, uri)
        .add("Max-Forwards", "70")
        .add("From", "<" + from + ">;tag=" + Tokens.next())
        .add("To", "<" + to + ">")
        .add("Call-ID", Tokens.next() + Tokens.next())
        .add("CSeq", "1 " + method);
  }

  @Override
  public String method() {
    return method;
  }

  /** The Request-URI. */
  public SipUri uri() {
    try {
      return SipUri.parse(uri);
    } catch (ParseException e) {
      throw new IllegalStateException("not a URI: " + uri, e);
    }
  }

  /** The port in the top Via of a request that we received, or else 5060. */
  public int viaPort() {
    return viaPort;
  }

  /** Makes this the next try of an earlier request: its From and Call-ID, and the next CSeq. */
  public SipRequest following(SipRequest earlier) {
    return set("From", earlier.header("From").orElseThrow())
        .set("Call-ID", earlier.callId())
        .set("CSeq", (earlier.cseq() + 1) + " " + method);
  }

  /** Replaces the Request-URI. */
  public SipRequest uri(String uri) {
    this.uri = oneLine(uri);
    return this;
  }

  /** Adds a header line. Line breaks in the value become spaces. */
  public SipRequest add(String name, String value) {
    append(name, value);
    return this;
  }

  /** Replaces the first header of this name, or adds one. */
  public SipRequest set(String name, String value) {
    replace(name, value);
    return this;
  }

  /** Sets the body and its Content-Type. {@link Multipart} makes one body of several. */
  public SipRequest body(BodyPart body) {
    attach(body);
    return this;
  }

  /** The CANCEL of this INVITE, or the ACK of its refusal (RFC 3261 9.1, 17.1.1.3). */
  SipRequest companion(String method, SipMessage toFrom) {
    SipRequest companion = new SipRequest(method, uri).add("Max-Forwards", "70");
    companion.copy(this, "Route");
    companion.copy(this, "From");
    companion.copy(toFrom, "To");
    companion.copy(this, "Call-ID");
    return companion.add("CSeq", cseq() + " " + method);
  }

  @Override
  String startLine() {
    return method + " " + uri + " SIP/2.0";
  }
}
