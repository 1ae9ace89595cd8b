package iwf.core.directory;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A group as the operator set it up.
 *
 * @param server the MCPTT system that defines the group and arbitrates it; null if we do
 * @param broadcast calls that a radio starts, and all calls if the group is ours, are broadcasts
 * @param talkgroups by the name of the radio system
 * @param affiliateAs who the gateway is to the MCPTT system that defines the group
 * @param members of a group that is ours, by identity, in the file's order
 * @param preconfigured it is only a template for regroups, and takes no calls or alerts
 */
public record GroupProfile(
    McpttId id,
    String name,
    @Nullable String server,
    GroupType type,
    boolean enabled,
    boolean broadcast,
    Map<String, Integer> talkgroups,
    McpttId affiliateAs,
    Map<McpttId, Member> members,
    FloorRules floor,
    CallRules call,
    boolean preconfigured) {
  /** Whether a call that began under one profile can go on under the other. */
  public boolean isSameKindAs(GroupProfile other) {
    return type == other.type
        && enabled == other.enabled
        && broadcast == other.broadcast
        && preconfigured == other.preconfigured
        && affiliateAs.equals(other.affiliateAs);
  }
}
