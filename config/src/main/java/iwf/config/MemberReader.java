package iwf.config;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Who belongs to the groups that are ours, and whom their calls wait for. */
final class MemberReader {
  record Roll(Map<McpttId, Member> members, Set<String> requiredSystems) {
    static final Roll EMPTY = new Roll(Map.of(), Set.of());
  }

  /** A member in our domain, whose radios are known only once the users have been read. */
  private record Local(Member member, Value item, Set<String> carriers) {}

  private final Identities identities;
  private final RadioIds ids;
  private final Map<McpttId, List<String>> systemsByTalker;
  private final List<Local> locals = new ArrayList<>();

  MemberReader(Identities identities, RadioIds ids, List<RadioSystem> systems) {
    this.identities = identities;
    this.ids = ids;
    this.systemsByTalker =
        systems.stream()
            .collect(
                Collectors.groupingBy(
                    RadioSystem::talker,
                    Collectors.mapping(RadioSystem::name, Collectors.toList())));
  }

  /** The {@code carriers} are the radio systems on which the group has a talkgroup. */
  Roll read(Value list, Value requiredSystems, Set<String> carriers) {
    Set<String> required = new LinkedHashSet<>();
    for (Value item : requiredSystems.list()) {
      item.text()
          .filter(name -> ids.isSystem(name, item, item.path()))
          .ifPresent(name -> required.addAll(carrying(List.of(name), carriers, item)));
    }
    Map<McpttId, Member> members = new LinkedHashMap<>();
    Map<McpttId, Integer> lines = new HashMap<>();
    for (Value item : list.list()) {
      Member member = member(item).orElse(null);
      if (member == null) {
        continue;
      }
      Integer first = lines.putIfAbsent(member.id(), item.line());
      List<String> standsFor = systemsSpokenBy(member.id());
      if (first != null) {
        item.fault("this member is already listed on line " + first, "keep one of the entries");
      } else if (standsFor.isEmpty()) {
        members.put(member.id(), member);
        if (identities.isOurs(member.id())) {
          locals.add(new Local(member, item, carriers));
        }
      } else if (member.required()) {
        required.addAll(carrying(standsFor, carriers, item));
      } else {
        item.warn(
            "this member is a radio system's talker, which is in the group by its talkgroup",
            "add required: true, or remove it");
      }
    }
    return new Roll(Collections.unmodifiableMap(members), Collections.unmodifiableSet(required));
  }

  /** Checks that each member in our domain has a radio that can hear the group. */
  void checkRadios(Directory directory) {
    for (Local local : locals) {
      if (directory.mayBeClient(local.member().id())) {
        continue;
      }
      List<Radio> radios = directory.radiosOf(local.member().id());
      if (isCarried(radios, local.carriers())) {
        continue;
      }
      List<String> on = radios.stream().map(radio -> radio.system().name()).toList();
      String cause = "this member is in our domain and has no radio";
      String remedy = "check its spelling, or give it units under users";
      if (!on.isEmpty()) {
        carrying(on, local.carriers(), local.item());
      } else if (local.member().required()) {
        local.item().fault(cause + ", so it can never answer", remedy);
      } else {
        local.item().warn(cause, remedy);
      }
    }
  }

  private static boolean isCarried(List<Radio> radios, Set<String> carriers) {
    for (Radio radio : radios) {
      if (carriers.contains(radio.system().name())) {
        return true;
      }
    }
    return false;
  }

  private List<String> systemsSpokenBy(McpttId id) {
    return systemsByTalker.getOrDefault(id, List.of());
  }

  /** Those of the systems that carry the group. It is a fault if none does. */
  private static List<String> carrying(List<String> systems, Set<String> carriers, Value item) {
    List<String> found = systems.stream().filter(carriers::contains).toList();
    if (found.isEmpty()) {
      item.fault(
          "radio system " + Value.quote(systems.get(0)) + " does not carry this group",
          "add it to the group's talkgroups, or remove this from " + item.key());
    }
    return found;
  }

  private Optional<Member> member(Value item) {
    if (!item.isSection()) {
      return identities.routable(item).map(Member::plain);
    }
    Section keys = item.section();
    Optional<McpttId> id = identities.routable(keys.require("id", "sip:name@domain"));
    int priority = FloorKeys.priority(keys.get("priority")).orElse(Member.DEFAULT_PRIORITY);
    boolean required = keys.get("required").flag().orElse(false);
    boolean always = keys.get("affiliated").oneOf(List.of("always")).isPresent();
    boolean receiveOnly = keys.get("receive_only").flag().orElse(false);
    boolean mayStart = keys.get("may_start").flag().orElse(true);
    boolean mayJoin = keys.get("may_join").flag().orElse(true);
    keys.finish();
    return id.map(
        who -> new Member(who, priority, required, always, receiveOnly, mayStart, mayJoin));
  }
}
