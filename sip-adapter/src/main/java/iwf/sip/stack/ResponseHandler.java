package iwf.sip.stack;

/** The outcome of a request: one final response, or one failure. */
public interface ResponseHandler {
  /** For a request whose outcome changes nothing, such as BYE. */
  ResponseHandler IGNORE =
      new ResponseHandler() {
        @Override
        public void response(SipResponse response, Hop source) {}

        @Override
        public void failed(Failure failure) {}
      };

  /** Why there is no final response. */
  enum Failure {
    /** Timer B or F (32 s), or three minutes of provisional responses. */
    TIMEOUT,
    /** The connection was refused or lost, or we have no socket or room for the request. */
    TRANSPORT
  }

  /** A 1xx, 100 included. */
  default void provisional(SipResponse response) {}

  /** The final response, and where it really came from. */
  void response(SipResponse response, Hop source);

  void failed(Failure failure);
}
