package iwf.server.live;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.UserProfile;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the settings and the operators have arranged.
 *
 * @param adapters the adapter of each radio system, in the file's order
 * @param patches for a group, the others whose radios take part in it
 */
public record Setup(
    Directory directory,
    Map<String, String> adapters,
    List<String> servers,
    Set<String> outOfService,
    Map<McpttId, List<McpttId>> patches,
    boolean draining) {

  Views.Party party(McpttId id) {
    String name =
        directory
            .user(id)
            .map(UserProfile::name)
            .or(() -> directory.group(id).map(GroupProfile::name))
            .orElse(id.user());
    return new Views.Party(id, name);
  }

  /** What is neither this nor a group of the settings is a temporary group. */
  boolean isUser(McpttId id) {
    return directory.user(id).isPresent()
        || !directory.radiosOf(id).isEmpty()
        || directory.clients().filter(rules -> rules.users().containsKey(id)).isPresent();
  }
}
