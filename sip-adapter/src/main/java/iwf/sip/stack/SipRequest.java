package iwf.sip.stack;

import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.message.SIPRequest;
import iwf.sip.stack.SipAddress.Transport;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A request. The stack adds Via and Content-Length as it sends; do not change it afterwards. A
 * malformed URI, From, To or CSeq is the caller's fault: {@link IllegalArgumentException}.
 */
public final class SipRequest extends SipMessage {
  final SIPRequest jain;

  @Nullable Credentials credentials;

  /** The CSeq for a try that answers a challenge. A dialog gives out its own. */
  LongSupplier nextCseq = () -> cseq() + 1;

  SipRequest(SIPRequest jain) {
    this.jain = jain;
  }

  SipRequest(
      String method, SipUri uri, List<String> route, From from, To to, String callId, long cseq) {
    this(new SIPRequest());
    jain.setMethod(method);
    jain.setRequestURI(uri.jain());
    replace("Max-Forwards", "70");
    jain.setFrom(from);
    jain.setTo(to);
    replace("Call-ID", callId);
    replace("CSeq", cseq + " " + method);
    route.forEach(entry -> append(jain, "Route", entry));
  }

  /**
   * A request outside any dialog, with a new Call-ID and From tag, CSeq 1 and Max-Forwards. To
   * refresh a registration, {@link #set} the earlier Call-ID and the next CSeq.
   *
   * @param from a URI, without angle brackets; so are the other two
   */
  public static SipRequest of(String method, String uri, String from, String to) {
    return new SipRequest(
        method,
        ownUri(uri),
        List.of(),
        (From) Grammar.ownHeader("From", "<" + oneLine(from) + ">;tag=" + Tokens.next()),
        (To) Grammar.ownHeader("To", "<" + oneLine(to) + ">"),
        Tokens.next() + Tokens.next(),
        1);
  }

  private static SipUri ownUri(String uri) {
    return Grammar.require(uri, () -> SipUri.parse(oneLine(uri)));
  }

  @Override
  SIPRequest jain() {
    return jain;
  }

  @Override
  public String method() {
    return jain.getMethod();
  }

  public boolean isInDialog() {
    return !toTag().isEmpty();
  }

  /** The Request-URI. */
  public SipUri uri() {
    return new SipUri(jain.getRequestURI());
  }

  /** The port in the top Via of a request that we received, or else 5060. */
  public int viaPort() {
    Via via = jain.getTopmostVia();
    if (via != null && via.getPort() > 0) {
      return via.getPort();
    }
    boolean secure = via != null && Transport.TLS.name().equalsIgnoreCase(via.getTransport());
    return (secure ? Transport.TLS : Transport.UDP).usualPort();
  }

  /** Makes this the next try of an earlier request: its From and Call-ID, and the next CSeq. */
  public SipRequest following(SipRequest earlier) {
    jain.setFrom(earlier.jain.getFrom());
    jain.setCallId(earlier.jain.getCallId());
    return set("CSeq", (earlier.cseq() + 1) + " " + method());
  }

  /** Has the stack answer digest challenges to it, which moves its CSeq on. */
  public SipRequest authenticatedBy(Credentials credentials) {
    this.credentials = credentials;
    return this;
  }

  /** Whether it is outside any dialog. */
  public boolean isInitial() {
    return toTag().isEmpty();
  }

  /** Replaces the URIs of From and To. From keeps its tag. */
  public SipRequest between(String from, String to) {
    return set("From", "<" + from + ">;tag=" + fromTag()).set("To", "<" + to + ">");
  }

  /** Replaces the Request-URI. */
  public SipRequest uri(String uri) {
    jain.setRequestURI(ownUri(uri).jain());
    return this;
  }

  /** Adds a header line. Line breaks in the value become spaces. */
  public SipRequest add(String name, String value) {
    append(jain, name, value);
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

  /** This request under a Via of its own, for one transaction. The two share everything else. */
  SipRequest via(String via) {
    SIPRequest copy = new SIPRequest();
    copy.setRequestLine(jain.getRequestLine());
    copy.addHeader(Grammar.ownHeader("Via", via));
    for (Iterator<SIPHeader> headers = jain.getHeaders(); headers.hasNext(); ) {
      SIPHeader header = headers.next();
      if (!(header instanceof ViaList)) {
        copy.addHeader(header);
      }
    }
    copy.setMessageContent(content());
    return new SipRequest(copy);
  }
}
