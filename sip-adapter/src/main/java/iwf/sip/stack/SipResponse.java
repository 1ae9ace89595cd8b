package iwf.sip.stack;

import gov.nist.core.NameValue;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.List;
import javax.sip.header.Header;

/** A response. {@link ServerTransaction#response} makes one. */
public final class SipResponse extends SipMessage {
  private static final List<String> ECHOED = List.of("Via", "From", "To", "Call-ID", "CSeq");

  final SIPResponse jain;

  SipResponse(SIPResponse jain) {
    this.jain = jain;
  }

  /** RFC 3261 8.2.6.2 and 12.1.1. A header that is malformed is echoed as it came. */
  static SipResponse to(SipRequest request, int status, String tag) {
    StatusLine line = new StatusLine();
    line.setStatusCode(status);
    line.setReasonPhrase(
        switch (status) {
          case 422 -> "Session Interval Too Small";
          case 469 -> "Bad Info Package";
          default -> SIPResponse.getReasonPhrase(status);
        });
    SIPResponse response = new SIPResponse();
    response.setStatusLine(line);
    response.addHeader(request.jain.getViaHeaders());
    for (String name : ECHOED.subList(1, ECHOED.size())) {
      Header header = request.jain.getHeader(name);
      if (header != null) {
        response.addHeader(header instanceof To to && status > 100 ? tagged(to, tag) : header);
      }
    }
    TextHeaders asked = TextHeaders.of(request.jain);
    TextHeaders text = TextHeaders.of(response);
    ECHOED.forEach(name -> text.copy(asked, name));
    if (status > 100 && status < 300) {
      text.copy(asked, "Record-Route");
    }
    return new SipResponse(response);
  }

  /** Messages share their headers, so one that lacks a tag is copied, not changed. */
  static To tagged(To to, String tag) {
    if (to.getTag() != null && !to.getTag().isEmpty()) {
      return to;
    }
    To tagged = (To) to.clone();
    tagged.setParameter(new NameValue("tag", tag));
    return tagged;
  }

  @Override
  SIPResponse jain() {
    return jain;
  }

  public int status() {
    return jain.getStatusCode();
  }

  /** Whether it is a 2xx. */
  public boolean isSuccess() {
    return status() / 100 == 2;
  }

  /** Adds a header line. Line breaks in the value become spaces. */
  public SipResponse add(String name, String value) {
    append(jain, name, value);
    return this;
  }

  /** Adds a Warning with code 399. The text may hold anything, and is cut at 200 characters. */
  public SipResponse warning(String agent, String text) {
    String printable = text.replaceAll("\\p{Cntrl}", " ");
    String cut = printable.substring(0, Math.min(printable.length(), 200));
    return add("Warning", "399 " + agent + " " + HeaderValue.quote(cut));
  }

  /** Sets the body and its Content-Type. {@link Multipart} makes one body of several. */
  public SipResponse body(BodyPart body) {
    attach(body);
    return this;
  }
}
