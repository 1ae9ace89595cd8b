package iwf.core.signalling;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import java.util.Optional;

/** The users whose participating function we are. Any thread may ask. */
public interface ServedClients {
  ServedClients NONE = new ServedClients() {};

  /** Whether the user has a client here, or is a phone's user with no other system to have one. */
  default boolean serves(McpttId user) {
    return false;
  }

  default boolean isBound(McpttId user) {
    return false;
  }

  /** The Answer-Mode Indication that a client of theirs published last. */
  default Optional<AnswerMode> answerModeOf(McpttId user) {
    return Optional.empty();
  }
}
