package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Recipient.Phone;
import iwf.core.alert.Recipient.Talkgroup;
import iwf.core.alert.Recipient.Unit;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.lmr.api.Abilities;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Who must be told of an alert, and where each can be reached. */
final class Audience {
  private final DeskContext context;
  private final Directory directory;

  Audience(DeskContext context) {
    this.context = context;
    this.directory = context.directory();
  }

  Set<Recipient> of(Alert alert) {
    Set<Recipient> all = new LinkedHashSet<>();
    Set<McpttId> users = alert.addressees().all();
    if (alert.particulars().scope() == Particulars.Scope.GROUP) {
      for (GroupProfile group : groupsBehind(alert.target())) {
        // A radio system tells its own radios of an alarm.
        talkgroupsOf(group).filter(one -> !cameFrom(alert, one)).forEach(all::add);
        context.whereabouts().affiliatedTo(group.id()).stream()
            .filter(user -> group.server() == null && !directory.isRadioSide(user))
            .forEach(users::add);
      }
      users.addAll(context.groups().membersOf(alert.target()));
    }
    users.remove(alert.user());
    users.forEach(user -> all.addAll(of(user)));
    return all;
  }

  /** A phone; a user's radios; or, for an identity of the gateway's, the radios behind it. */
  List<Recipient> of(McpttId user) {
    if (!directory.isRadioSide(user)) {
      return List.of(new Phone(user));
    }
    List<Recipient> all = new ArrayList<>();
    for (Radio radio : directory.radiosOf(user)) {
      String system = radio.system().name();
      if (context.hasAlarms(system)) {
        all.add(new Unit(system, radio.unit(), null));
      } else {
        groupsWithin(radio).forEach(group -> all.add(new Talkgroup(system, group)));
      }
    }
    if (all.isEmpty()) {
      directory.groups().stream()
          .filter(group -> group.server() != null && group.affiliateAs().equals(user))
          .flatMap(Audience::talkgroupsOf)
          .forEach(all::add);
    }
    return all;
  }

  /** How a user who has just affiliated to a group is told of its alert. */
  List<Recipient> ofLatecomer(GroupProfile group, McpttId user) {
    if (!directory.isRadioSide(user)) {
      return group.server() == null ? of(user) : List.of();
    }
    // A radio that is only heard for the first time has most likely been listening all along.
    return directory.radiosOf(user).stream()
        .filter(radio -> radio.system().abilities().has(Abilities.Feature.AFFILIATION))
        .filter(radio -> group.talkgroups().containsKey(radio.system().name()))
        .<Recipient>map(
            radio ->
                context.hasAlarms(radio.system().name())
                    ? new Unit(radio.system().name(), radio.unit(), group.id())
                    : new Talkgroup(radio.system().name(), group.id()))
        .toList();
  }

  /** The groups whose talkgroups a radio may be listening to: where it is known to be, or all. */
  List<McpttId> groupsWithin(Radio radio) {
    List<McpttId> carried =
        directory.groups().stream()
            .filter(
                group -> group.enabled() && group.talkgroups().containsKey(radio.system().name()))
            .map(GroupProfile::id)
            .toList();
    List<McpttId> known =
        context.whereabouts().groupsOf(radio.user()).stream().filter(carried::contains).toList();
    return known.isEmpty() ? carried : known;
  }

  /** A group of the settings itself, or those that make up a temporary one. */
  List<GroupProfile> groupsBehind(McpttId target) {
    return Stream.concat(Stream.of(target), context.groups().constituentsOf(target).stream())
        .flatMap(id -> directory.group(id).stream())
        .filter(GroupProfile::enabled)
        .toList();
  }

  private static Stream<Talkgroup> talkgroupsOf(GroupProfile group) {
    return group.talkgroups().keySet().stream()
        .filter(system -> group.enabled())
        .map(system -> new Talkgroup(system, group.id()));
  }

  private boolean cameFrom(Alert alert, Talkgroup talkgroup) {
    Alert.Origin origin = alert.origin();
    return origin != null
        && origin.system().equals(talkgroup.system())
        && directory
            .group(talkgroup.group())
            .map(group -> group.talkgroups().get(origin.system()))
            .equals(Optional.of(origin.talkgroup()));
  }
}
