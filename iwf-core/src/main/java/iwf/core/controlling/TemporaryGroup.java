package iwf.core.controlling;

import iwf.core.directory.CallRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.group.Formation;
import iwf.core.group.Group;
import iwf.core.radio.Guests;
import iwf.core.radio.Lender;
import iwf.core.talk.GroupContext;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A group of ours that no settings file has: an ad hoc alert's (TS 24.379 17), or a regroup (16).
 */
public final class TemporaryGroup implements ControlledGroup.Extras {
  /** An ad hoc call is for all whom its alert reached. */
  private static final CallRules AD_HOC =
      new CallRules(2_000, null, false, Duration.ofSeconds(3), 1, false, Set.of(), null);

  private final GroupContext context;
  private final ControlledGroup group;
  private final Guests guests;
  private final Runnable gone;
  private Formation formation;
  private boolean dissolving;
  private boolean closed;

  /**
   * Makes one with nobody in it.
   *
   * @param gone told once it has been dissolved and has stopped
   */
  public TemporaryGroup(GroupContext context, Formation formation, Lender lender, Runnable gone) {
    this.context = context;
    this.formation = formation;
    this.gone = gone;
    this.group = new ControlledGroup(context, Map.of());
    this.guests = new Guests(context, group.radios(), lender);
    group.extend(this);
  }

  /** The rules are the template's, if it is a group of ours. */
  public static GroupProfile profileOf(Formation formation, Directory directory) {
    McpttId id = formation.id();
    Optional<GroupProfile> template =
        Optional.ofNullable(formation.template())
            .flatMap(directory::group)
            .filter(group -> group.server() == null);
    boolean adhoc = formation.template() == null;
    return new GroupProfile(
        id,
        id.user(),
        null,
        adhoc ? GroupType.ADHOC : GroupType.PREARRANGED,
        true,
        template.map(GroupProfile::broadcast).orElse(false),
        Map.of(),
        id,
        Map.of(),
        template.map(GroupProfile::floor).orElse(FloorRules.DEFAULT),
        template.map(GroupProfile::call).orElse(adhoc ? AD_HOC : CallRules.DEFAULT),
        false);
  }

  public Group group() {
    return group;
  }

  public void form(Formation next) {
    if (closed) {
      return;
    }
    formation = next;
    dissolving = false;
    Set<McpttId> foreign =
        next.constituents().stream()
            .filter(id -> !context.directory().isOurs(id))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    group.roster().enrol(next.members(), foreign);
    gather(group.caller().orElse(null));
  }

  /** A regroup's talkgroups are wanted back at once. An ad hoc call may run to its end. */
  public void dissolve() {
    dissolving = true;
    if (formation.template() != null || group.caller().isEmpty()) {
      close();
    }
  }

  @Override
  public void callStarting(McpttId caller) {
    gather(caller);
  }

  @Override
  public int radiosRinging() {
    return guests.ringing();
  }

  @Override
  public void callEnded() {
    if (!closed) {
      guests.whenDrained(this::idle);
    }
  }

  private void idle() {
    if (dissolving) {
      close();
    } else {
      gather(null);
    }
  }

  /**
   * Constituents' talkgroups are the group's for good, and other radios for the length of a call.
   */
  private void gather(@Nullable McpttId caller) {
    Directory directory = context.directory();
    List<McpttId> ours = formation.constituents().stream().filter(directory::isOurs).toList();
    if (!formation.constituents().isEmpty()) {
      guests.borrow(Guests.talkgroupsOf(directory, ours), true);
      return;
    }
    guests.borrow(caller == null ? Map.of() : formation.borrowed(), false);
    if (caller == null) {
      guests.hangUpAll();
    } else {
      guests.call(
          caller,
          formation.members().stream().map(Member::id).filter(directory::isRadioSide).toList());
    }
  }

  private void close() {
    if (closed) {
      return;
    }
    closed = true;
    group.stop();
    context.enter(Condition.NORMAL, null);
    guests.hangUpAll();
    guests.borrow(Map.of(), false);
    gone.run();
  }
}
