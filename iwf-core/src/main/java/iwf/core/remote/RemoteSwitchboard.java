package iwf.core.remote;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Location;
import java.util.List;

/** The remote requests that MCPTT systems make of the core. */
public interface RemoteSwitchboard {
  /** The answer to a MESSAGE that may be for another system's user, given once. */
  interface Reply extends Switchboard.Reply {
    /** Sends it to its recipient's participating function, and gives its sender the answer. */
    void passOn(boolean affiliationRequired);
  }

  /** For a user of ours; or, if we are asked as the controlling function, for anybody. */
  void requested(RemoteRequest request, Reply reply);

  /** The sender tells the recipient what became of a request. */
  void responded(RemoteRequest.Kind kind, McpttId sender, McpttId recipient, Reply reply);

  void bind(AliasBinding binding, Switchboard.Reply reply);

  /** Each user that is ours gets a report sent for it. */
  void locate(McpttId sender, List<McpttId> users, String requestId, Switchboard.Reply reply);

  /** The reports go to the sender. */
  void configure(McpttId sender, List<McpttId> users, Reporting reporting, Switchboard.Reply reply);

  /** An MCPTT user's own report. */
  void reported(McpttId user, Location location, Switchboard.Reply reply);
}
