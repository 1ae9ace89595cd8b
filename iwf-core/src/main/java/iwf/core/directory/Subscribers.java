package iwf.core.directory;

import java.util.Set;

/**
 * The identities of ours that an MCPTT system has accounts for, where it knows no others.
 *
 * @param standIn the one that speaks for everybody else
 */
public record Subscribers(McpttId standIn, Set<McpttId> users) {
  public Subscribers {
    users = Set.copyOf(users);
  }

  public boolean has(McpttId id) {
    return standIn.equals(id) || users.contains(id);
  }
}
