package iwf.core.capacity;

import iwf.core.directory.McpttId;
import iwf.core.media.McpttPort;
import iwf.core.media.McpttPorts;
import iwf.lmr.api.Urgency;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's capacity, as one loop sees it.
 *
 * @param loop runs a task there later. Any thread may call it
 */
public record Allowance(Capacity capacity, Consumer<Runnable> loop) {
  public static Allowance unlimited() {
    return new Allowance(new Capacity(Limits.NONE, () -> 1, never -> {}), never -> {});
  }

  /** For a private call, which has a pair of ports, and in duplex two voices. */
  public Claim forPrivateCall(Urgency urgency, boolean duplex) {
    Claim claim = new Claim(this, duplex ? 2 : 1, false);
    claim.rank(urgency);
    claim.openedPorts();
    return claim;
  }

  /** Null if there are no ports for a leg of this urgency. */
  public @Nullable McpttPort open(McpttPorts ports, McpttId peer, Urgency urgency) {
    return capacity.mayOpenPorts(urgency) ? ports.open(peer) : null;
  }
}
