package iwf.core.group;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A temporary group of which we are the controlling function: an ad hoc alert's, or a regroup.
 *
 * @param template the preconfigured group whose rules it takes; null for an ad hoc group
 * @param members all of them affiliated. A radio's user among them is reached by a unit-to-unit
 *     call; if its system has none, on the talkgroups of the groups in {@code borrowed}.
 * @param constituents groups that are regrouped into it. The talkgroups of ours are its own while
 *     it lasts, and their affiliated members must be among its members. The others are invited.
 * @param borrowed by radio system, the groups whose talkgroups carry its calls beside their own
 */
public record Formation(
    McpttId id,
    @Nullable McpttId template,
    List<Member> members,
    List<McpttId> constituents,
    Map<String, Set<McpttId>> borrowed) {}
