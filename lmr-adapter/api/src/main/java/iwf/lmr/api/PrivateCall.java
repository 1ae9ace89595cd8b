package iwf.lmr.api;

/**
 * The gateway's commands for a call with one radio. Once it is answered, it is a channel like a
 * talkgroup's; in a duplex call both directions are keyed at once. A late command is ignored.
 */
public interface PrivateCall extends Channel {
  /** A call that a radio has placed. It gets one answer, unless the radio gives up first. */
  interface Incoming extends PrivateCall {
    void ringing();

    /** The terms may differ from those that the radio asked for, within the system's abilities. */
    void accept(CallTerms terms);

    void refuse(Refusal refusal);
  }

  /**
   * What the radio does. Nothing follows {@link #refused}, {@link #forwarded} or {@link #ended}.
   * Events may be given from within a command.
   */
  interface Events extends ChannelEvents {
    void ringing();

    void answered();

    void refused(Refusal refusal);

    /** Instead of answering, the radio's user sends the call on to another unit. */
    void forwarded(int unit);

    /** The radio hung up, gave up before the answer, or vanished. */
    void ended();
  }

  /** Why a call is not connected. */
  enum Refusal {
    BUSY,
    DECLINED,
    NO_ANSWER,
    /** The callee is unknown, switched off or out of range, or its system does not answer. */
    UNREACHABLE,
    NOT_ALLOWED,
    /** For lack of a channel, or of terms that both ends accept. */
    FAILED
  }

  /** Unkeys and ends the call, or stops its ringing. No event follows. */
  void hangUp();
}
