package iwf.core.alert;

import java.util.function.Consumer;

/** Sends alerts' MESSAGEs to MCPTT systems. */
public interface AlertSignalling {
  /** Makes one attempt. The answer always comes, and never from within the call. */
  void send(AlertMessage message, Consumer<Answer> answer);
}
