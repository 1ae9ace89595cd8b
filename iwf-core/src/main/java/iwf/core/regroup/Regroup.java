package iwf.core.regroup;

import iwf.core.directory.McpttId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Groups, or else users, that talk as one temporary group.
 *
 * @param id the temporary group. The system in whose domain it is controls it.
 * @param template the preconfigured group; null if a request did not say
 * @param groups none twice
 * @param users none twice
 */
public record Regroup(
    McpttId id, @Nullable McpttId template, List<McpttId> groups, List<McpttId> users) {

  Regroup withGroups(List<McpttId> others) {
    return new Regroup(id, template, others, List.of());
  }

  boolean isSameAs(Regroup other) {
    return Objects.equals(template, other.template)
        && Set.copyOf(groups).equals(Set.copyOf(other.groups))
        && Set.copyOf(users).equals(Set.copyOf(other.users));
  }
}
