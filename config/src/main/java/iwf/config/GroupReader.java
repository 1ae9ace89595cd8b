package iwf.config;

import iwf.core.directory.CallRules;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.security.SharedKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The {@code groups} section. */
final class GroupReader {
  /**
   * A queue position is one octet, whose two highest values are not positions (TS 24.380 8.2.3.5).
   */
  private static final int MAX_QUEUE = 253;

  /** The group's own server has a T2. Ours is only a backstop, and must not cut in before it. */
  private static final Duration FOREIGN_MAX_TALK = Duration.ofMinutes(3);

  private static final int MAX_PARTICIPANTS = 100_000;

  /** What the system that defines a group decides. */
  private static final List<String> OWNER_KEYS =
      List.of(
          "members",
          "acknowledged_setup",
          "queue_size",
          "max_participants",
          "max_duration",
          "ends_with_originator",
          "emergency_time_limit",
          "preconfigured");

  private final Identities identities;
  private final RadioIds ids;
  private final MemberReader members;
  private final GmkReader gmks;
  private final VocoderReader vocoders;

  GroupReader(
      Identities identities,
      RadioIds ids,
      MemberReader members,
      GmkReader gmks,
      VocoderReader vocoders) {
    this.vocoders = vocoders;
    this.identities = identities;
    this.ids = ids;
    this.members = members;
    this.gmks = gmks;
  }

  List<GroupProfile> read(List<Value> items, Optional<McpttId> gateway) {
    List<GroupProfile> groups = new ArrayList<>();
    items.forEach(item -> group(item, gateway).ifPresent(groups::add));
    return groups;
  }

  private Optional<GroupProfile> group(Value item, Optional<McpttId> gateway) {
    Section keys = item.entry();
    Optional<McpttId> id = identities.defineGroup(keys.require("id", "sip:name@domain"));
    Optional<String> server = id.flatMap(identities::serverOf);
    if (server.isPresent()) {
      for (String key : OWNER_KEYS) {
        refuse(
            keys.get(key),
            "is for groups in our domain, and " + Value.quote(server.get()) + " defines this one",
            "remove it, and set it in that system");
      }
    } else if (id.filter(identities::isOurs).isPresent()) {
      refuse(
          keys.get("affiliate_as"),
          "is for groups of an MCPTT system, and this one is ours",
          "remove it");
    }

    Optional<String> name = keys.get("name").text();
    boolean chat =
        keys.get("type").oneOf(List.of("prearranged", "chat")).equals(Optional.of("chat"));
    boolean enabled = keys.get("enabled").flag().orElse(true);
    boolean broadcast = keys.get("broadcast").flag().orElse(false);
    if (chat && broadcast) {
      keys.get("broadcast")
          .fault(
              "a chat group cannot be a broadcast group",
              "make its type prearranged, or remove broadcast");
    }
    Map<String, Integer> talkgroups = ids.talkgroups(keys.get("talkgroups"));
    Optional<McpttId> affiliateAs = identities.ours(keys.get("affiliate_as")).or(() -> gateway);
    boolean preconfigured = keys.get("preconfigured").flag().orElse(false);
    Section setup = keys.get("acknowledged_setup").section();
    MemberReader.Roll roll =
        server.isPresent()
            ? MemberReader.Roll.EMPTY
            : members.read(
                keys.get("members"),
                setup.get("required_systems"),
                RadioIds.systemsIn(keys.get("talkgroups")));

    CallRules call =
        server.isPresent() ? CallRules.DEFAULT : callRules(keys, setup, roll.requiredSystems());
    FloorRules floor = floorRules(keys, server.isPresent(), call.setupTimeout());
    List<SharedKey> speechKeys = gmks.read(keys.get("gmk"));
    keys.finish();

    if (id.isEmpty() || affiliateAs.isEmpty()) {
      return Optional.empty();
    }
    GroupProfile group =
        new GroupProfile(
            id.get(),
            name.orElse(id.get().user()),
            server.orElse(null),
            chat ? GroupType.CHAT : GroupType.PREARRANGED,
            enabled,
            broadcast,
            talkgroups,
            affiliateAs.get(),
            roll.members(),
            floor,
            call,
            preconfigured);
    warnIfDoubtful(group, keys);
    vocoders.note(group, keys.get("talkgroups"));
    gmks.add(group, keys.get("gmk"), speechKeys);
    return Optional.of(group);
  }

  private static void refuse(Value value, String is, String remedy) {
    if (value.isPresent()) {
      value.fault(value.path() + " " + is, remedy);
    }
  }

  private void warnIfDoubtful(GroupProfile group, Section keys) {
    Value id = keys.get("id");
    String which = "group " + Value.quote(id.written());
    identities
        .spokenAs(group.id())
        .ifPresent(
            key ->
                id.warn(
                    which + " is also " + key.path() + ", so it will be named as a caller",
                    "change one of the two"));
    if (group.preconfigured()) {
      if (!group.talkgroups().isEmpty()) {
        id.warn(
            which + " is preconfigured, so it takes no calls from its talkgroups",
            "remove one of the two");
      }
      return;
    }
    if (group.talkgroups().isEmpty()) {
      id.warn(
          which + " has no talkgroups, so no radio will hear it",
          "add some, as in talkgroups: {system: 1}");
    }
    if (group.server() != null) {
      if (keys.get("hang_time").isPresent()) {
        keys.get("hang_time")
            .warn(
                "hang_time has no effect on " + which + ", whose calls " + group.server() + " ends",
                "set it in that system");
      }
      return;
    }
    if (group.members().isEmpty() && group.talkgroups().size() < 2) {
      id.warn(which + " has no members, so no phone can use it", "list them under members");
    } else if (group.call().minimumToStart() > group.members().size() + group.talkgroups().size()) {
      keys.get("acknowledged_setup")
          .warn(which + " has too few members to reach its minimum", "lower it, or add members");
    }
    boolean waits =
        keys.get("acknowledged_setup").isPresent()
            || !group.call().requiredSystems().isEmpty()
            || group.members().values().stream().anyMatch(Member::required);
    if (waits
        && !group.talkgroups().isEmpty()
        && group.call().setupTimeout().compareTo(group.floor().maxHold()) >= 0) {
      id.warn(
          which + " can wait for required members longer than it holds a radio's words",
          "make acknowledged_setup.timeout shorter than max_hold, which is 10s at most");
    }
    if (group.type() == GroupType.CHAT && waits) {
      id.warn(
          which + " is a chat group, which invites nobody and so waits for nobody",
          "remove required and acknowledged_setup");
    }
  }

  private static FloorRules floorRules(Section keys, boolean foreign, Duration tng1) {
    FloorRules usual = FloorRules.DEFAULT;
    Duration maxTalk = foreign ? FOREIGN_MAX_TALK : usual.maxTalk();
    // A radio's words wait out TNG1, and then the grant.
    Duration needed = Collections.min(List.of(tng1.plusSeconds(1), FloorRules.HOLD_LIMIT));
    return new FloorRules(
        FloorKeys.hangTime(keys).orElse(usual.hangTime()),
        FloorKeys.maxTalk(keys).orElse(maxTalk),
        FloorKeys.maxHold(keys).orElse(Collections.max(List.of(usual.maxHold(), needed))),
        keys.get("queue_size").number(0, MAX_QUEUE).orElse(usual.queueSize()),
        FloorKeys.priority(keys.get("radio_priority")).orElse(usual.radioPriority()),
        FloorKeys.priority(keys.get("preempt_priority")).orElse(usual.preemptPriority()));
  }

  private static CallRules callRules(Section keys, Section setup, Set<String> requiredSystems) {
    CallRules usual = CallRules.DEFAULT;
    CallRules rules =
        new CallRules(
            keys.get("max_participants")
                .number(1, MAX_PARTICIPANTS)
                .orElse(usual.maxParticipants()),
            FloorKeys.maxDuration(keys).orElse(usual.maxDuration()),
            keys.get("ends_with_originator").flag().orElse(usual.endsWithOriginator()),
            setup
                .get("timeout")
                .duration(FloorKeys.SHORTEST, Duration.ofMinutes(5))
                .orElse(usual.setupTimeout()),
            setup.get("minimum").number(0, MAX_PARTICIPANTS).orElse(usual.minimumToStart()),
            setup
                .get("on_timeout")
                .oneOf(List.of("proceed", "abandon"))
                .map("abandon"::equals)
                .orElse(usual.abandonWithoutRequired()),
            requiredSystems,
            keys.get("emergency_time_limit")
                .duration(Duration.ofSeconds(1), Duration.ofHours(24))
                .orElse(usual.emergencyLimit()));
    setup.finish();
    return rules;
  }
}
