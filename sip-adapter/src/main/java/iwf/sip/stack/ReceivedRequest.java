package iwf.sip.stack;

import gov.nist.javax.sip.SIPConstants;
import gov.nist.javax.sip.message.SIPRequest;
import org.jspecify.annotations.Nullable;

/** JAIN-SIP's request, with the allowances that real peers need. */
@SuppressWarnings("serial") // Never serialized.
final class ReceivedRequest extends SIPRequest {
  /** Its {@link Footprint}, for its transaction to count. */
  int footprint;

  private @Nullable String key;

  /**
   * More than the branch, since older peers reuse theirs or send none. Without the cookie in front,
   * JAIN-SIP would compare the request with every transaction in turn.
   */
  static String key(SIPRequest request, String method) {
    return String.join(
        " ",
        SIPConstants.BRANCH_MAGIC_COOKIE_LOWER_CASE,
        request.getTopmostVia().getBranch(),
        method,
        request.getCallId().getCallId(),
        request.getFromTag(),
        Long.toString(request.getCSeq().getSeqNumber()));
  }

  @Override
  public String getTransactionId() {
    if (key == null) {
      key = key(this, getMethod().equals(ACK) ? INVITE : getMethod());
    }
    return key;
  }

  /**
   * {@link MessageParser} has checked what a transaction needs. JAIN-SIP would also insist on
   * Max-Forwards, which P25 peers omit, and on headers that are our user's to judge.
   */
  @Override
  public void checkHeaders() {}
}
