package iwf.sip.mcptt;

import iwf.security.Secret;
import java.time.Duration;
import java.util.concurrent.CompletionStage;

/** Where one user's access token comes from (TS 24.482 6.2). */
public interface TokenSource {
  /** An access token, and when to ask for the next. */
  record Token(Secret text, Duration askAgainIn) {}

  /**
   * Does not block, and is not called again before its result. That fails only with an {@link
   * java.io.IOException}, whose message can be logged.
   */
  CompletionStage<Token> fetch();
}
