package iwf.config;

import iwf.core.directory.McpttId;
import iwf.security.SharedKey;
import java.util.List;
import java.util.Map;

/**
 * The keys of group speech. Of each list, the first is sent with.
 *
 * @param adHoc those of ad hoc groups, which the settings cannot name
 */
public record Gmks(Map<McpttId, List<SharedKey>> byGroup, List<SharedKey> adHoc) {}
