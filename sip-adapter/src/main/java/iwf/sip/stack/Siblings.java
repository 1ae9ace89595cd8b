package iwf.sip.stack;

/** The other stacks of a cluster. It is called on the stack's loop, and must not block. */
public interface Siblings {
  /** Where a new request is to be served. */
  sealed interface Place {
    Place HERE = new Here();

    /** Its owner has failed, and another is about to take over. */
    Place NOT_YET = new NotYet();
  }

  record Here() implements Place {}

  record NotYet() implements Place {}

  /** One life of one sibling. */
  record At(String sibling) implements Place {}

  /** It must leave the request as it is. */
  Place placeOf(SipRequest request, Hop source);

  boolean isAlive(String sibling);

  /**
   * The sibling gives it to {@link SipStack#relayed}, and its answers come back to {@link
   * SipStack#answered}.
   */
  void pass(String sibling, String ticket, Hop source, byte[] request);
}
