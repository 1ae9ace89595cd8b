package iwf.core.desk;

import iwf.core.directory.CallRules;
import iwf.core.directory.FloorRules;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.lmr.api.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/** The users, groups and places of the desk's tests. */
abstract class DeskTown {
  static final McpttId EMS = ours("ems");
  static final McpttId TEMPLATE = ours("template");
  static final McpttId FIRE = theirs("fire");
  static final McpttId IWF = ours("iwf");
  static final McpttId ALICE = theirs("alice");
  static final McpttId BOB = theirs("bob");
  static final McpttId CAROL = theirs("carol");
  static final McpttId CHIEF = theirs("chief");
  static final McpttId MUTE = theirs("mute");
  static final McpttId MEDIC = ours("medic");
  static final McpttId ENGINE = ours("engine");
  static final McpttId LADDER = ours("ladder");
  static final Location HERE = Location.of(48.8566, 2.3522);
  static final Location NEAR = Location.of(48.8570, 2.3522);
  static final Location FAR = Location.of(48.95, 2.3522);

  final List<UserProfile> users = new ArrayList<>();
  final List<GroupProfile> groups = new ArrayList<>();

  DeskTown() {
    Permission raise = Permission.ADHOC_ALERT;
    Permission cancel = Permission.CANCEL_ADHOC_ALERT;
    user(ALICE, Map.of("ws", 901), "medic north", raise, cancel);
    user(BOB, Map.of(), "medic south", raise);
    user(CAROL, Map.of(), "police north");
    user(CHIEF, Map.of(), "command", Permission.values());
    users.add(profile(MUTE, Map.of(), new Standing("", Set.of(), Set.of())));
    user(MEDIC, Map.of("ws", 7), "crew", raise, cancel);
    user(LADDER, Map.of("ws", 8), "crew truck", raise);
    user(ENGINE, Map.of("p25", 51), "truck");
    Map<McpttId, Member> members = new LinkedHashMap<>();
    Stream.of(ALICE, CAROL, CHIEF, MUTE).forEach(id -> members.put(id, Member.plain(id)));
    members.put(BOB, new Member(BOB, 1, false, true, false, true, true));
    group(EMS, Map.of("ws", 1, "p25", 1), members, false);
    group(FIRE, Map.of("ws", 2, "p25", 2), Map.of(), false);
    group(TEMPLATE, Map.of(), members, true);
  }

  static McpttId ours(String name) {
    return McpttId.of("sip:" + name + "@lmr");
  }

  static McpttId theirs(String name) {
    return McpttId.of("sip:" + name + "@mcptt");
  }

  final void user(McpttId id, Map<String, Integer> units, String tags, Permission... more) {
    Set<Permission> may = new HashSet<>(Permission.DEFAULT);
    may.addAll(List.of(more));
    users.add(profile(id, units, new Standing("County", Set.of(tags.split(" ", -1)), may)));
  }

  private static UserProfile profile(McpttId id, Map<String, Integer> units, Standing standing) {
    Map<McpttId, Set<McpttId>> aliases =
        id.equals(CAROL) ? Map.of(theirs("commander"), Set.of()) : Map.of();
    PrivateProfile calls =
        new PrivateProfile(null, true, Set.of(), false, aliases, ForwardingRule.NONE);
    return new UserProfile(id, id.user(), units, OptionalInt.empty(), calls, standing);
  }

  final void group(
      McpttId id, Map<String, Integer> talkgroups, Map<McpttId, Member> members, boolean template) {
    String server = id.domain().equals("lmr") ? null : "county";
    groups.add(
        new GroupProfile(
            id,
            id.user(),
            server,
            GroupType.PREARRANGED,
            true,
            false,
            talkgroups,
            IWF,
            members,
            FloorRules.DEFAULT,
            CallRules.DEFAULT,
            template));
  }
}
