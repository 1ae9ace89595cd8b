package iwf.core.regroup;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.group.Groups;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * What regroups work with. Every answer comes later, on the agenda's loop.
 *
 * @param inEmergency whether a group that we control has an emergency in progress
 * @param taken whether an identity is in use, although the directory does not have it
 */
public record RegroupContext(
    Directory directory,
    Agenda agenda,
    RandomGenerator random,
    Whereabouts whereabouts,
    Groups groups,
    RegroupSignalling signalling,
    RegroupStore store,
    Predicate<McpttId> inEmergency,
    Predicate<McpttId> taken,
    Journal journal,
    Consumer<String> drops) {

  /** A record of what is regrouped. */
  public interface Journal {
    void regrouped(Regroup regroup);

    void removed(Regroup regroup);

    /** A saved one is not restored. */
    void outdated(Regroup regroup, Refusal why);
  }

  /** The groups in a regroup that are defined here. */
  List<GroupProfile> ownGroupsIn(Regroup regroup) {
    return regroup.groups().stream()
        .filter(directory::isOurs)
        .flatMap(group -> directory.group(group).stream())
        .toList();
  }
}
