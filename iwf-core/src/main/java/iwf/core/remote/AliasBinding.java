package iwf.core.remote;

import iwf.core.directory.McpttId;
import java.util.List;

/**
 * A user is to go by a functional alias on some groups, or no longer.
 *
 * @param groups none twice
 */
public record AliasBinding(
    McpttId sender, McpttId user, McpttId alias, List<McpttId> groups, boolean bound) {}
