package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import org.jspecify.annotations.Nullable;

/** The requests about private calls that MCPTT systems make of the core. */
public interface PrivateSwitchboard {
  /** The answer to a notice, given once. */
  interface Reply extends Switchboard.Reply {
    /**
     * Sends the notice, as it came, to its recipient's participating function, and gives its sender
     * the answer (TS 24.379 11.1.9.4).
     *
     * @param holder who replaces the functional alias that was its target
     */
    void passOn(@Nullable McpttId holder);
  }

  DialogEvents called(PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog);

  /** A notice for a user of ours; or, if we are asked as the controlling function, for anybody. */
  void received(Notice notice, Reply reply);
}
