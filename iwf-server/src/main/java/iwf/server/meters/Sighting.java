package iwf.server.meters;

import iwf.core.alert.Alert;
import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * A change that a person who watches the gateway should see. A {@code target} is a group, or the
 * user whose private call it is. A {@code system} of null is the MCPTT side.
 */
public sealed interface Sighting {
  record CallStarted(McpttId target, McpttId caller) implements Sighting {}

  record CallEnded(McpttId target) implements Sighting {}

  record TalkStarted(McpttId target, @Nullable McpttId talker, @Nullable String system)
      implements Sighting {}

  record TalkEnded(McpttId target, @Nullable McpttId talker, @Nullable String system)
      implements Sighting {}

  /** Speech from a system's radio, or for its radios, was lost. */
  record NotHeard(
      McpttId target, @Nullable McpttId talker, String system, boolean fromRadio, Loss why)
      implements Sighting {}

  /** Nobody brought it about if a timer or a restart did. */
  record ConditionChanged(McpttId target, Urgency urgency, @Nullable McpttId by)
      implements Sighting {}

  record Affiliation(McpttId group, McpttId user, boolean affiliated) implements Sighting {}

  record AffiliationFailed(McpttId group, Refusal why) implements Sighting {}

  /** Unless it is new, it has changed, or is back after a restart. */
  record AlertStands(Alert alert, boolean isNew) implements Sighting {}

  record AlertEnded(Alert alert) implements Sighting {}

  /** The cause is null if the link is up. */
  record RadioLink(String system, @Nullable String cause) implements Sighting {}

  record ServerLink(String server, boolean up) implements Sighting {}
}
