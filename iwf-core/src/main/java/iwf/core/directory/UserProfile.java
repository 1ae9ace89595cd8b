package iwf.core.directory;

import java.util.Map;
import java.util.OptionalInt;

/**
 * A radio user, or an MCPTT user whom radios know by a unit id.
 *
 * @param units by the name of the radio system
 * @param priority the floor priority of this user's radio, if it differs from the group's
 */
public record UserProfile(
    McpttId id,
    String name,
    Map<String, Integer> units,
    OptionalInt priority,
    PrivateProfile privateCalls,
    Standing standing) {}
