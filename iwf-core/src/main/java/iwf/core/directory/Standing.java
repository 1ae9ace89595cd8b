package iwf.core.directory;

import java.util.Set;

/**
 * A user's place in the agency.
 *
 * @param organization {@code <mc-org>}; empty if the profile has none
 * @param tags what an ad hoc alert's criteria are matched against, in lower case
 */
public record Standing(String organization, Set<String> tags, Set<Permission> may) {
  public static final Standing DEFAULT = new Standing("", Set.of(), Permission.DEFAULT);
}
