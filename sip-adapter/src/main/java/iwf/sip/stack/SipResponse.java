package iwf.sip.stack;

import gov.nist.javax.sip.message.SIPResponse;

/** A response. {@link ServerTransaction#response} makes one. */
public final class SipResponse extends SipMessage {
  private final int status;
  private final String phrase;

  SipResponse(int status, String phrase) {
    this.status = status;
    this.phrase = phrase;
  }

  /** RFC 3261 8.2.6.2 and 12.1.1. */
  static SipResponse to(SipRequest request, int status, String tag) {
    String phrase =
        status == 422 ? "Session Interval Too Small" : SIPResponse.getReasonPhrase(status);
    SipResponse response = new SipResponse(status, phrase);
    response.copy(request, "Via");
    if (status > 100 && status < 300) {
      response.copy(request, "Record-Route");
    }
    response.copy(request, "From");
    boolean addTag = status > 100 && request.tag("To").isEmpty();
    response.append("To", request.header("To").orElse("") + (addTag ? ";tag=" + tag : ""));
    response.copy(request, "Call-ID");
    response.copy(request, "CSeq");
    return response;
  }

  public int status() {
    return status;
  }

  /** Whether it is a 2xx. */
  public boolean isSuccess() {
    return status / 100 == 2;
  }

  /** Adds a header line. Line breaks in the value become spaces. */
  public SipResponse add(String name, String value) {
    append(name, value);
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

  @Override
  String startLine() {
    return "SIP/2.0 " + status + " " + phrase;
  }
}
