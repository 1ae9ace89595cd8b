package iwf.core.talk;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.journal.Journal;
import iwf.core.media.McpttPorts;
import iwf.core.signalling.Signalling;
import iwf.core.time.Agenda;
import java.util.random.RandomGenerator;

/** One group's settings and its whole outside world. All of it is used on that group's loop. */
public record GroupContext(
    GroupProfile profile,
    Directory directory,
    Agenda agenda,
    RandomGenerator random,
    Signalling signalling,
    McpttPorts ports,
    Journal journal)
    implements TalkContext {

  @Override
  public FloorRules floorRules() {
    return profile.floor();
  }
}
