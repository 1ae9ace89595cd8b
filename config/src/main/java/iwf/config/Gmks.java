package iwf.config;
import java.util.Map;
import iwf.core.directory.McpttId;
import iwf.security.SharedKey;
import java.util.List;

/**
 * The keys of group speech. Of each list, the first is sent with.
 *
 * @param adHoc those of ad hoc groups, which the settings cannot name
 */
public record Gmks(Map<McpttId, List<SharedKey>> byGroup, List<SharedKey> adHoc) {}
