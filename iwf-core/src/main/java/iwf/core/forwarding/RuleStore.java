package iwf.core.forwarding;

import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import java.util.Map;
import java.util.function.Consumer;

/** Keeps users' changes to their forwarding rules across restarts. */
public interface RuleStore {
  /** The rules that were saved before this start, and that override the profiles'. */
  Map<McpttId, ForwardingRule> saved();

  /**
   * Saves in the background, in the order of the calls.
   *
   * @param done told later whether the rule is safely stored
   */
  void save(McpttId user, ForwardingRule rule, Consumer<Boolean> done);
}
