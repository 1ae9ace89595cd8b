package iwf.core.sim;

import iwf.core.capacity.Limits;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.CallRules;
import iwf.core.directory.ClientProfile;
import iwf.core.directory.ClientRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.PrivateRules;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.core.participating.ServerHabits;
import iwf.core.signalling.ServedClients;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings. The names are always the same, and the seed chooses the rules. */
final class Town {
  static final String DOMAIN = "lmr";
  static final String SERVER = "county";
  static final int LONGEST_TALK = 30;

  static final McpttId GATEWAY = id("iwf@lmr");
  static final McpttId NORTH = id("north@lmr");
  static final McpttId SOUTH = id("south@lmr");
  static final McpttId TEMPLATE = id("template@lmr");

  /** Each is on the talkgroup with its number, from 1. */
  static final List<McpttId> GROUPS = List.of(NORTH, SOUTH, id("fire@county"), id("police@county"));

  static final List<McpttId> REGROUPS =
      List.of(id("flood@lmr"), id("search@lmr"), id("parade@county"));

  /** May do everything, and is always affiliated to each group of ours. */
  static final McpttId DISPATCH = id("dispatch@county");

  /** A phone that the gateway serves itself. */
  static final McpttId CLIENT = id("client@lmr");

  static final McpttId ALIAS = id("command@lmr");
  static final List<McpttId> PHONES =
      List.of(DISPATCH, id("phone1@county"), id("phone2@county"), id("phone3@county"), CLIENT);
  static final List<Integer> PHONE_UNITS = List.of(101, 102, 103, 104, 105);

  /** Each has the unit id with its number: the first three on "trunk", and the rest on "dmr". */
  static final List<McpttId> RADIOS =
      IntStream.rangeClosed(1, 5).mapToObj(unit -> id("radio" + unit + "@lmr")).toList();

  static final List<McpttId> USERS = Stream.concat(PHONES.stream(), RADIOS.stream()).toList();

  static final ServedClients CLIENTS =
      new ServedClients() {
        @Override
        public boolean serves(McpttId user) {
          return CLIENT.equals(user);
        }

        @Override
        public boolean isBound(McpttId user) {
          return serves(user);
        }
      };

  final List<RadioSystem> systems;
  final ServerHabits habits;
  final PrivateRules privateRules;
  final String adHocDomain;
  final Limits limits;
  final int portPairs;
  private final World world;
  private final List<UserProfile> users;
  private final Map<McpttId, GroupProfile> groups = new LinkedHashMap<>();
  private Directory directory;

  Town(World world) {
    this.world = world;
    List<Feature> trunk = new ArrayList<>(List.of(Feature.values()));
    trunk.remove(Feature.SINGLE_CHANNEL);
    trunk.removeIf(feature -> feature != Feature.TALKER_ID && world.chance(0.1));
    systems =
        List.of(
            system("trunk", trunk),
            system(
                "dmr",
                List.of(
                        Feature.TALKER_ID,
                        Feature.HALF_DUPLEX_CALLS,
                        Feature.CALLER_TALKS_FIRST,
                        Feature.AUTOMATIC_ANSWER)
                    .subList(0, world.chance(0.5) ? 1 : 4)),
            system("analog", List.of()));
    habits = new ServerHabits(world.chance(0.5), world.chance(0.5));
    privateRules =
        new PrivateRules(
            world.between(2, 10), seconds(45), seconds(world.between(20, 300)), 3, floor());
    adHocDomain = world.chance(0.7) ? DOMAIN : SERVER;
    limits = world.chance(0.3) ? new Limits(world.between(2, 5), world.between(2, 5)) : Limits.NONE;
    portPairs = world.chance(0.15) ? world.between(8, 14) : 1_000;
    users = USERS.stream().map(this::user).toList();
    for (McpttId group : GROUPS) {
      Map<String, Integer> talkgroups = new LinkedHashMap<>();
      world
          .some(systems)
          .forEach(system -> talkgroups.put(system.name(), GROUPS.indexOf(group) + 1));
      groups.put(group, group(group, talkgroups, typeOf(group), world.chance(0.05)));
    }
    groups.put(TEMPLATE, group(TEMPLATE, Map.of(), GroupType.PREARRANGED, false));
    publish();
  }

  static McpttId id(String address) {
    return McpttId.of("sip:" + address);
  }

  static boolean isRadio(McpttId user) {
    return user.domain().equals(DOMAIN) && !user.equals(CLIENT);
  }

  static String systemOf(int unit) {
    return unit <= 3 ? "trunk" : "dmr";
  }

  Directory directory() {
    return directory;
  }

  /** Gives a group other rules and members. One of ours may become another kind. */
  GroupProfile revise(McpttId id) {
    GroupProfile old = groups.get(id);
    boolean sameKind = old.server() != null || world.chance(0.7);
    groups.put(
        id,
        group(
            id,
            old.talkgroups(),
            sameKind ? old.type() : typeOf(id),
            sameKind ? old.broadcast() : world.chance(0.2)));
    publish();
    return groups.get(id);
  }

  private void publish() {
    ClientRules clients = new ClientRules(2, GATEWAY, Map.of(CLIENT, ClientProfile.DEFAULT));
    directory = new Directory(DOMAIN, systems, List.copyOf(groups.values()), users, clients);
  }

  private GroupType typeOf(McpttId group) {
    return GROUPS.indexOf(group) % 2 == 1 && world.chance(0.6)
        ? GroupType.CHAT
        : GroupType.PREARRANGED;
  }

  private GroupProfile group(
      McpttId id, Map<String, Integer> talkgroups, GroupType type, boolean broadcast) {
    boolean ours = id.domain().equals(DOMAIN);
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (McpttId user : PHONES) {
      if (ours && (user.equals(DISPATCH) || world.chance(0.8))) {
        members.put(
            user,
            new Member(
                user,
                world.between(1, 15),
                world.chance(0.1),
                user.equals(DISPATCH) || world.chance(0.3),
                world.chance(0.05),
                world.chance(0.95),
                world.chance(0.95)));
      }
    }
    CallRules call =
        new CallRules(
            world.chance(0.1) ? 2 : 250,
            world.chance(0.2) ? seconds(world.between(10, 90)) : null,
            world.chance(0.1),
            seconds(world.between(1, 8)),
            world.chance(0.1) ? 2 : 1,
            world.chance(0.3),
            world.chance(0.1) ? talkgroups.keySet() : Set.of(),
            world.chance(0.3) ? seconds(world.between(10, 120)) : null);
    return new GroupProfile(
        id,
        id.user(),
        ours ? null : SERVER,
        type,
        true,
        broadcast,
        talkgroups,
        GATEWAY,
        members,
        floor(),
        call,
        id.equals(TEMPLATE));
  }

  private FloorRules floor() {
    return new FloorRules(
        seconds(world.between(2, 30)),
        seconds(world.between(3, LONGEST_TALK)),
        seconds(world.between(2, 10)),
        world.any(List.of(0, 1, 10)),
        world.between(1, 9),
        10);
  }

  private UserProfile user(McpttId id) {
    Map<String, Integer> units = new LinkedHashMap<>();
    if (isRadio(id)) {
      int unit = RADIOS.indexOf(id) + 1;
      units.put(systemOf(unit), unit);
    } else {
      List.of("trunk", "dmr")
          .forEach(system -> units.put(system, PHONE_UNITS.get(PHONES.indexOf(id))));
    }
    Set<Permission> may = EnumSet.allOf(Permission.class);
    may.removeIf(
        permission ->
            !id.equals(DISPATCH)
                && world.chance(Permission.DEFAULT.contains(permission) ? 0.05 : 0.4));
    PrivateProfile calls =
        new PrivateProfile(
            world.any(List.of(AnswerMode.values())),
            world.chance(0.95),
            Set.of(),
            world.chance(0.5),
            isRadio(id) && world.chance(0.5) ? Map.of(ALIAS, Set.of()) : Map.of(),
            ForwardingRule.NONE);
    OptionalInt priority =
        world.chance(0.3) ? OptionalInt.of(world.between(1, 15)) : OptionalInt.empty();
    return new UserProfile(
        id,
        id.user(),
        units,
        priority,
        calls,
        new Standing("", world.chance(0.5) ? Set.of("medic") : Set.of(), may));
  }

  private static RadioSystem system(String name, List<Feature> features) {
    Abilities abilities = Abilities.speaking(Codec.IMBE);
    for (Feature feature : features) {
      abilities = abilities.with(feature);
    }
    return new RadioSystem(name, abilities, id(name + "@lmr"), 999);
  }

  private static Duration seconds(int count) {
    return Duration.ofSeconds(count);
  }
}
