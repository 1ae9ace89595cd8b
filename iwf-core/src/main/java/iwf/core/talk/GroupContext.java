package iwf.core.talk;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.journal.Journal;
import iwf.core.media.McpttPorts;
import iwf.core.signalling.Signalling;
import iwf.core.time.Agenda;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One group's settings and its whole outside world. All of it is used on that group's loop. */
public record GroupContext(
    GroupProfile profile,
    Directory directory,
    Agenda agenda,
    RandomGenerator random,
    Signalling signalling,
    McpttPorts ports,
    Journal journal) {

  public FloorRules floorRules() {
    return profile.floor();
  }

  public Talk.Speaker speaker(@Nullable McpttId id, @Nullable String system, int priority) {
    return new Talk.Speaker(id, system, priority, priority >= floorRules().preemptPriority());
  }
}
