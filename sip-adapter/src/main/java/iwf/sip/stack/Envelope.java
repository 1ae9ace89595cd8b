package iwf.sip.stack;

import iwf.sip.stack.ResponseHandler.Failure;

/**
 * What stands between a procedure and one far end: it changes each message in place as it leaves,
 * and changes it back as it arrives. CANCEL and the ACK of a refusal pass it by.
 */
public interface Envelope {
  Envelope NONE = new Envelope() {};

  /** Once for each message, when it is complete. */
  default void seal(SipMessage leaving) {}

  /** Opens a request. False if it has refused it instead. */
  default boolean admits(ServerTransaction arrived) {
    return true;
  }

  /** Opens a response or an ACK, which cannot be refused. */
  default void open(SipMessage arrived) {}

  /** A handler that sees its responses opened. */
  default ResponseHandler opening(ResponseHandler handler) {
    return new ResponseHandler() {
      @Override
      public void provisional(SipResponse response) {
        open(response);
        handler.provisional(response);
      }

      @Override
      public void response(SipResponse response, Hop source) {
        open(response);
        handler.response(response, source);
      }

      @Override
      public void failed(Failure failure) {
        handler.failed(failure);
      }
    };
  }
}
