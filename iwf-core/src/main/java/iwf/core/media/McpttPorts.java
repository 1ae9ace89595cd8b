package iwf.core.media;

import iwf.core.directory.McpttId;
import org.jspecify.annotations.Nullable;

/** The media port range. */
public interface McpttPorts {
  /**
   * Opens the sockets for a leg, or gives null if no ports are left.
   *
   * @param peer an identity in the MCPTT system at the far end
   */
  @Nullable McpttPort open(McpttId peer);
}
