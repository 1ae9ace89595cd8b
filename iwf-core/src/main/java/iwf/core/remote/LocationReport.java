package iwf.core.remote;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Location;
import org.jspecify.annotations.Nullable;

/**
 * Where a radio's user is, for one who asked.
 *
 * @param requestId null unless it answers a request
 * @param triggerId null unless a {@link Reporting} caused it
 * @param location null if the radio did not say
 */
public record LocationReport(
    McpttId user,
    McpttId recipient,
    @Nullable String requestId,
    @Nullable String triggerId,
    @Nullable Location location) {}
