package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.journal.CallEnd;
import iwf.core.talk.Arbiter;
import iwf.core.talk.TalkContext;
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
  void join(TalkContext context, RadioParty other, CallTerms terms, Consumer<CallEnd> left);

  /** Whether speech that it has yet to play or pass on would be lost by hanging up. */
  boolean hasWordsLeft();

  /** Checks that the party is still there. It leaves if not. */
  default void verify() {}

  void hangUp();
}
