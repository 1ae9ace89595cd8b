package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.journal.CallEnd;
import iwf.core.talk.Arbiter;
import iwf.lmr.api.CallTerms;
import java.util.function.Consumer;

/** One end of a conversation. As an arbiter, it decides whether it hears the radio at the other. */
interface Party extends Arbiter {
  McpttId id();

  /**
   * Starts to talk with a radio.
   *
   * @param left told once if this party leaves by itself, and is then closed
   */
  void join(CallContext context, RadioParty other, CallTerms terms, Consumer<CallEnd> left);

  /** The other party has declared or cancelled, which may have changed nothing. */
  void otherChanged(Condition before, Condition now);

  /** Whether speech that it has yet to play or pass on would be lost by hanging up. */
  boolean hasWordsLeft();

  /** Checks that the party is still there. It leaves if not. */
  default void verify() {}

  void hangUp();
}
