package iwf.core.directory;

import java.util.Map;

/**
 * What holds for the MCPTT clients that we serve ourselves (TS 24.379 7.3).
 *
 * @param authorisationsPerUser {@code <max-simultaneous-authorizations>}
 * @param gateway our own identity, which no client may have
 * @param users those whom the settings mark as clients, so that a unit id makes none of them a
 *     radio
 */
public record ClientRules(
    int authorisationsPerUser, McpttId gateway, Map<McpttId, ClientProfile> users) {
  public ClientProfile of(McpttId user) {
    return users.getOrDefault(user, ClientProfile.DEFAULT);
  }

  /** The user's own limit stands in place of the general one, whether higher or lower. */
  public int limitOf(McpttId user) {
    return of(user).authorisations().orElse(authorisationsPerUser);
  }
}
