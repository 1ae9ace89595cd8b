package iwf.core.talk;

import iwf.core.capacity.Allowance;
import iwf.core.capacity.Occupancy;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.journal.Journal;
import iwf.core.media.McpttPorts;
import iwf.core.signalling.Signalling;
import iwf.core.time.Agenda;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One group's settings and its whole outside world. All of it is used on that group's loop. */
public final class GroupContext implements TalkContext {
  /** Where a group's commands go. */
  public record Edges(
      Signalling signalling, McpttPorts ports, Desk desk, Journal journal, Allowance allowance) {
    /** With no limit on calls. */
    public Edges(Signalling signalling, McpttPorts ports, Desk desk, Journal journal) {
      this(signalling, ports, desk, journal, Allowance.unlimited());
    }
  }

  private GroupProfile profile;
  private final Directory directory;
  private final Agenda agenda;
  private final RandomGenerator random;
  private final Edges edges;
  private final Occupancy occupancy;
  private Condition condition = Condition.NORMAL;

  public GroupContext(
      GroupProfile profile,
      Directory directory,
      Agenda agenda,
      RandomGenerator random,
      Edges edges) {
    this.profile = profile;
    this.directory = directory;
    this.agenda = agenda;
    this.random = random;
    this.edges = edges;
    this.occupancy = new Occupancy(edges.allowance(), edges.ports(), agenda);
  }

  public GroupProfile profile() {
    return profile;
  }

  /** After a reload. A floor that is open keeps its rules until its call ends. */
  public void revise(GroupProfile next) {
    profile = next;
  }

  @Override
  public FloorRules floorRules() {
    return profile.floor();
  }

  @Override
  public Directory directory() {
    return directory;
  }

  @Override
  public Agenda agenda() {
    return agenda;
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  public Signalling signalling() {
    return edges.signalling();
  }

  public Occupancy occupancy() {
    return occupancy;
  }

  public Desk desk() {
    return edges.desk();
  }

  @Override
  public Journal journal() {
    return edges.journal();
  }

  @Override
  public Condition condition() {
    return condition;
  }

  /** Records a new condition, and who brought it about: nobody, if a timer or a restart did. */
  public void enter(Condition next, @Nullable McpttId by) {
    if (!next.equals(condition)) {
      condition = next;
      occupancy.conditionChanged(next.urgency());
      journal().condition(next.urgency(), by);
    }
  }
}
