package iwf.core.regroup;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Switchboard;
import org.jspecify.annotations.Nullable;

/** The requests about regroups that MCPTT systems make of the core. */
public interface RegroupSwitchboard {
  /**
   * A creation or a removal, for whichever of our functions.
   *
   * @param domain that of the system that sent it
   * @param sender the user who asked, if it says
   * @param addressee {@code <mcptt-request-uri>}
   */
  record Request(
      boolean create,
      Regroup regroup,
      String domain,
      @Nullable McpttId sender,
      @Nullable McpttId addressee) {}

  void requested(Request request, Switchboard.Reply reply);
}
