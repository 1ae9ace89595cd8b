package iwf.core.talk;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Urgency;

/** Whoever decides whether a radio is heard: our floor control server, or another system's. */
public interface Arbiter {
  /** Leads to {@link Talk#air} or {@link Talk#lose}, now or later. */
  void request(Talk talk);

  /** Gives the floor back or withdraws the request. Follows every request, whatever came of it. */
  void release(Talk talk);

  /**
   * A radio's user declares an urgency, or cancels with NORMAL. If a transmission says it, this
   * comes before that transmission's request.
   */
  default void declared(McpttId user, Urgency urgency) {}
}
