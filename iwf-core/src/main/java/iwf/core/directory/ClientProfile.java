package iwf.core.directory;

import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a user's profiles say about their clients (TS 24.484 8.3.2).
 *
 * @param authorisations {@code <user-max-simultaneous-authorizations>}
 * @param preselected the index of the profile with {@code <Pre-selected-indication>}
 * @param affiliations each profile's {@code <ImplicitAffiliations>}, by its index
 */
public record ClientProfile(
    OptionalInt authorisations, int preselected, Map<Integer, Set<McpttId>> affiliations) {
  public static final ClientProfile DEFAULT = new ClientProfile(OptionalInt.empty(), 0, Map.of());

  /** The active profile (TS 24.379 7.3.3 steps 11 and 12). One that does not exist is no choice. */
  public int active(@Nullable Integer selected) {
    return selected != null && affiliations.containsKey(selected) ? selected : preselected;
  }

  public Set<McpttId> affiliationsOf(int profile) {
    return affiliations.getOrDefault(profile, Set.of());
  }
}
