package iwf.core.regroup;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Radio;
import iwf.core.group.Formation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who is in a regroup on our side, as affiliations stand now. */
final class Roster {
  private final RegroupContext context;
  private final Directory directory;

  Roster(RegroupContext context) {
    this.context = context;
    this.directory = context.directory();
  }

  /** The MCPTT users, who are told of it. */
  List<McpttId> phonesIn(Regroup regroup) {
    return membersOf(regroup).stream()
        .map(Member::id)
        .filter(id -> !directory.isRadioSide(id))
        .toList();
  }

  Formation formationOf(Regroup regroup) {
    return new Formation(
        regroup.id(), regroup.template(), membersOf(regroup), regroup.groups(), borrowed(regroup));
  }

  /** A constituent's radios come with its talkgroups, so only the required ones are listed. */
  private List<Member> membersOf(Regroup regroup) {
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (GroupProfile group : context.ownGroupsIn(regroup)) {
      for (Member member : group.members().values()) {
        if (directory.isRadioSide(member.id())
            ? member.required()
            : context.whereabouts().isAffiliated(group.id(), member.id())) {
          members.merge(member.id(), member, Roster::inBoth);
        }
      }
    }
    Map<McpttId, Member> entries =
        Optional.ofNullable(regroup.template())
            .flatMap(directory::group)
            .map(GroupProfile::members)
            .orElse(Map.of());
    regroup.users().forEach(id -> members.put(id, entries.getOrDefault(id, Member.plain(id))));
    return List.copyOf(members.values());
  }

  /** Nobody loses a right by being in two of the groups. */
  private static Member inBoth(Member one, Member other) {
    return new Member(
        one.id(),
        Math.max(one.priority(), other.priority()),
        one.required() || other.required(),
        one.alwaysAffiliated() || other.alwaysAffiliated(),
        one.receiveOnly() && other.receiveOnly(),
        one.mayStart() || other.mayStart(),
        one.mayJoin() || other.mayJoin());
  }

  /** A radio that cannot be called by itself is reached where it listens. */
  private Map<String, Set<McpttId>> borrowed(Regroup regroup) {
    Map<String, Set<McpttId>> borrowed = new HashMap<>();
    for (McpttId user : regroup.users()) {
      for (Radio radio : directory.radiosOf(user)) {
        String system = radio.system().name();
        if (!radio.system().abilities().hasPrivateCalls()) {
          context.whereabouts().groupsOf(user).stream()
              .flatMap(group -> directory.group(group).stream())
              .filter(group -> group.talkgroups().containsKey(system))
              .forEach(
                  group ->
                      borrowed.computeIfAbsent(system, none -> new HashSet<>()).add(group.id()));
        }
      }
    }
    return borrowed;
  }
}
