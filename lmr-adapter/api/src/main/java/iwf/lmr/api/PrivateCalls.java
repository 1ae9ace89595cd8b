package iwf.lmr.api;

/** The gateway's commands for a radio system's unit-to-unit calls. */
public interface PrivateCalls {
  /** Takes the calls that radios place. */
  interface Listener {
    /** The answer comes later, never from within this call. */
    PrivateCall.Events called(int caller, int callee, CallTerms terms, PrivateCall.Incoming call);
  }

  /** Lets radios dial a unit id that stands for an MCPTT user, across losses of the link too. */
  void standFor(int unit);

  /**
   * Calls a radio. An outcome always follows, unless the gateway hangs up first.
   *
   * @param caller what the radio shows; it need not have been given to {@link #standFor}
   */
  PrivateCall call(int caller, int callee, CallTerms terms, PrivateCall.Events events);
}
