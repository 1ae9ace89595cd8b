package iwf.core.regroup;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the core tells MCPTT systems about regroups. */
public interface RegroupSignalling {
  /**
   * A creation or a removal.
   *
   * @param domain that of the system that is told
   * @param member null for that system's non-controlling function
   */
  record Notice(boolean create, Regroup regroup, String domain, @Nullable McpttId member) {}

  /** {@code outcome} is always told, later: why it was not accepted, or nothing if it was. */
  void send(Notice notice, Consumer<Optional<Refusal>> outcome);
}
