package iwf.core.signalling;

import iwf.core.directory.McpttId;
import org.jspecify.annotations.Nullable;

/**
 * A re-INVITE that upgrades a call or cancels its urgency, in either direction.
 *
 * @param user {@code <mcptt-calling-user-id>}; null if a peer did not say
 * @param asksForFloor its offer has {@code mc_implicit_request}. Ours never do.
 */
public record Change(@Nullable McpttId user, Indicators indicators, boolean asksForFloor) {
  /** The answer to a peer's, given once. */
  public interface Reply {
    /**
     * Says yes.
     *
     * @param report follows the ACK, unless it is {@link Report#NONE}
     * @param floorRequested the offer was taken as a floor request
     */
    void accept(Report report, boolean floorRequested);

    /** The indicators say how things stand, and the call goes on as it was. */
    void refuse(Refusal refusal, Indicators standing);
  }
}
