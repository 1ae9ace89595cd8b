package iwf.core.signalling;

import java.time.Duration;

/** The signalling of one leg. A command that comes too late to matter is ignored. */
public interface Dialog {
  /** How often a leg is verified: a server that crashes sends no BYE, and a call can last hours. */
  Duration VERIFY_EVERY = Duration.ofMinutes(1);

  /** A leg that the peer asked for. It gets one answer, unless the peer withdraws first. */
  interface Incoming extends Dialog {
    void accept(Acceptance acceptance);

    void refuse(Refusal refusal);

    /** The indicators say how things stand (TS 24.379 6.3.3.1.14). */
    void refuse(Refusal refusal, Indicators standing);

    /** Refuses as a required member did on this other leg of ours, with 112 (6.3.3.3). */
    void refuseLike(Dialog refused);

    /** As a non-controlling function: the answer will wait for {@code <required>} members. */
    void awaitRequired();
  }

  /**
   * Ends the leg, in whatever state it is; an answer that crosses this is cleared too. No event
   * follows, but for one already on its way.
   */
  void hangUp();

  /** Checks that the peer still knows an established leg, which is forgotten if not. */
  void verify();

  /** Whether the peer runs the floor whoever called, and knows our user only from the set-up. */
  default boolean isServedByPeer() {
    return false;
  }

  /**
   * Sends a change on an established leg, after any before it. Each leads to {@link
   * DialogEvents#changeAnswered}, unless the leg ends first.
   */
  void change(Change change);
}
