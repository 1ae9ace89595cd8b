package iwf.core.signalling;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import org.jspecify.annotations.Nullable;

/**
 * A request or response about private calls that travels between users in a SIP MESSAGE.
 *
 * @param sender {@code <mcptt-calling-user-id>}
 */
public record Notice(McpttId sender, McpttId recipient, Content content) {
  /** What it says. */
  public sealed interface Content {}

  /** The values of {@code <forwarding-reason>}. */
  public enum Reason {
    IMMEDIATE,
    NO_ANSWER,
    MANUAL_INPUT,
    USER_NOT_AVAILABLE
  }

  /** The sender does not take the recipient's call: call the target (TS 24.379 11.1.9). */
  public record Forward(Addressee target, Reason reason, Trail trail) implements Content {}

  /** {@code <forwarding-call-outcome>} of the call to the target. */
  public record Forwarded(boolean success, @Nullable McpttId target) implements Content {}

  /** Changes the recipient's forwarding rule. What is null stays as it is. */
  public record SetForwarding(
      @Nullable Boolean immediately,
      @Nullable Boolean onNoAnswer,
      @Nullable Boolean whenUnreachable,
      @Nullable Addressee target)
      implements Content {}

  /** The sender's rule as it now stands. */
  public record ForwardingSet(ForwardingRule rule) implements Content {}

  /**
   * The sender hands its call with the recipient over: call the target (11.1.8).
   *
   * @param replaces {@code <replaces-header-value>}, if the transfer was announced
   */
  public record Transfer(Addressee target, @Nullable String replaces) implements Content {}

  /** {@code <transfer-call-outcome>} of the call to the target. */
  public record Transferred(boolean success, @Nullable McpttId target) implements Content {}

  /** Asks the recipient to call the sender, or takes that back (11.1.5). */
  public record CallBack(boolean cancel) implements Content {}

  /** Confirms a {@link CallBack}. */
  public record CallBackNoted(boolean cancel) implements Content {}
}
