package iwf.core.controlling;

import iwf.core.affiliation.Affiliations;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.talk.GroupContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who a group of ours invites, and as what. */
final class Roster {
  /** A function vouches for the priorities of those behind it. */
  private static final int ANY_PRIORITY = 99;

  private final GroupContext context;
  private final Affiliations affiliations;
  private Set<McpttId> constituents = Set.of();
  private @Nullable McpttId temporary;

  Roster(GroupContext context, Affiliations affiliations) {
    this.context = context;
    this.affiliations = affiliations;
  }

  /** What another system's controlling or non-controlling function counts as. */
  static Member function(McpttId group) {
    return new Member(group, ANY_PRIORITY, false, true, false, true, true);
  }

  /** The temporary group that this one is regrouped into. */
  @Nullable McpttId temporary() {
    return temporary;
  }

  void regroupInto(@Nullable McpttId next) {
    temporary = next;
  }

  /** The far end of the uplink, if another system's temporary group has this one in it. */
  Optional<Member> above() {
    return Optional.ofNullable(temporary)
        .filter(group -> !context.directory().isOurs(group))
        .map(Roster::function);
  }

  /** Sets who is in a temporary group of ours. */
  void enrol(List<Member> users, Set<McpttId> foreignGroups) {
    constituents = foreignGroups;
    affiliations.enrol(
        Stream.concat(users.stream(), foreignGroups.stream().map(Roster::function)).toList());
  }

  MemberLeg.Role roleOf(Member member) {
    if (member.id().equals(temporary)) {
      return MemberLeg.Role.UPLINK;
    }
    return constituents.contains(member.id()) ? MemberLeg.Role.CONSTITUENT : MemberLeg.Role.MEMBER;
  }

  /** Whether a member is invited over SIP, rather than reached by radio. */
  boolean isRemote(Member member) {
    return !context.directory().isRadioSide(member.id());
  }

  Stream<Member> affiliated() {
    return affiliations.members().stream()
        .filter(member -> isRemote(member) && affiliations.has(member));
  }

  /** Radios' users and systems' stand-ins that a call waits for. */
  Stream<McpttId> requiredRadios() {
    return Stream.concat(
            affiliations.members().stream()
                .filter(member -> member.required() && !isRemote(member))
                .map(Member::id),
            context.profile().call().requiredSystems().stream()
                .map(system -> context.directory().system(system).talker()))
        .distinct();
  }

  boolean hasRequired() {
    return affiliated().anyMatch(Member::required) || requiredRadios().findAny().isPresent();
  }
}
