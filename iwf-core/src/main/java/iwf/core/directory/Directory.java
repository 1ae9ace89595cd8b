package iwf.core.directory;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who is who, on both sides. Immutable, so every event loop shares one. */
public final class Directory {
  private record Unit(String system, int id) {}

  private static final Pattern UNIT_NAME = Pattern.compile("[0-9]{1,9}");

  private final String domain;
  private final Map<String, RadioSystem> systems = new LinkedHashMap<>();
  private final List<GroupProfile> groups;
  private final Map<McpttId, GroupProfile> groupsById = new HashMap<>();
  private final Map<McpttId, UserProfile> users = new LinkedHashMap<>();
  private final Map<Unit, UserProfile> owners = new HashMap<>();
  private final Map<McpttId, List<McpttId>> holders = new HashMap<>();

  private final @Nullable ClientRules clients;

  /** Our identities that are neither a radio's nor a client's. */
  private final Set<McpttId> standIns = new HashSet<>();

  /** For a gateway that serves no clients. */
  public Directory(
      String domain,
      List<RadioSystem> systems,
      List<GroupProfile> groups,
      List<UserProfile> users) {
    this(domain, systems, groups, users, null);
  }

  /** The arguments have been checked: ids are unique, and names of systems are known. */
  public Directory(
      String domain,
      List<RadioSystem> systems,
      List<GroupProfile> groups,
      List<UserProfile> users,
      @Nullable ClientRules clients) {
    this.clients = clients;
    systems.forEach(system -> standIns.add(system.talker()));
    groups.forEach(group -> standIns.add(group.affiliateAs()));
    if (clients != null) {
      standIns.add(clients.gateway());
    }
    this.domain = domain;
    this.groups = List.copyOf(groups);
    groups.forEach(group -> groupsById.put(group.id(), group));
    systems.forEach(system -> this.systems.put(system.name(), system));
    for (UserProfile user : users) {
      this.users.put(user.id(), user);
      user.units().forEach((system, unit) -> owners.put(new Unit(system, unit), user));
      user.privateCalls()
          .aliases()
          .keySet()
          .forEach(
              alias -> holders.computeIfAbsent(alias, none -> new ArrayList<>()).add(user.id()));
    }
  }

  public String domain() {
    return domain;
  }

  public List<GroupProfile> groups() {
    return groups;
  }

  public Optional<GroupProfile> group(McpttId id) {
    return Optional.ofNullable(groupsById.get(id));
  }

  public boolean hasSystem(String name) {
    return systems.containsKey(name);
  }

  public RadioSystem system(String name) {
    return Objects.requireNonNull(systems.get(name), name);
  }

  /** The floor priority that a user's profile gives. */
  public OptionalInt priorityOf(@Nullable McpttId id) {
    UserProfile user = id == null ? null : users.get(id);
    return user == null ? OptionalInt.empty() : user.priority();
  }

  public Optional<UserProfile> user(McpttId id) {
    return Optional.ofNullable(users.get(id));
  }

  public PrivateProfile privateCallsOf(McpttId id) {
    return user(id).map(UserProfile::privateCalls).orElse(PrivateProfile.DEFAULT);
  }

  public Collection<UserProfile> users() {
    return Collections.unmodifiableCollection(users.values());
  }

  public Standing standingOf(McpttId id) {
    return user(id).map(UserProfile::standing).orElse(Standing.DEFAULT);
  }

  public boolean may(McpttId user, Permission permission) {
    return standingOf(user).may().contains(permission);
  }

  /** Whether a user may start a call at this urgency, or upgrade one to it. */
  public boolean mayDeclare(McpttId user, Urgency urgency) {
    return switch (urgency) {
      case NORMAL -> true;
      case IMMINENT_PERIL -> may(user, Permission.IMMINENT_PERIL_CALL);
      case EMERGENCY -> may(user, Permission.EMERGENCY_CALL);
    };
  }

  /** Who holds a functional alias, in the file's order. */
  public List<McpttId> holdersOf(McpttId alias) {
    return List.copyOf(holders.getOrDefault(alias, List.of()));
  }

  /** Whether it is in our domain. For a group, that makes us its controlling function. */
  public boolean isOurs(McpttId id) {
    return id.domain().equals(domain);
  }

  /** Whether the gateway speaks for this user. Our domain may also have clients, who speak SIP. */
  public boolean isRadioSide(McpttId user) {
    return isOurs(user)
        && (clients == null
            || standIns.contains(user)
            || groupsById.containsKey(user)
            || holders.containsKey(user)
            || !radiosOf(user).isEmpty());
  }

  private boolean hasClientProfile(McpttId user) {
    return clients != null && clients.users().containsKey(user);
  }

  /** Empty unless we serve clients. */
  public Optional<ClientRules> clients() {
    return Optional.ofNullable(clients);
  }

  /** No token makes a client into a radio, a group or an alias. */
  public boolean mayBeClient(McpttId user) {
    return clients != null
        && !isRadioSide(user)
        && !groupsById.containsKey(user)
        && !holders.containsKey(user);
  }

  /** The unit ids on a system that stand for MCPTT users. */
  public List<Integer> phoneUnitsOn(String system) {
    return users.values().stream()
        .filter(user -> !isRadioSide(user.id()) && user.units().containsKey(system))
        .map(user -> user.units().get(system))
        .sorted()
        .toList();
  }

  /**
   * The radios of a user of ours: those of the profile, or the one that {@link #identityOf} names
   * so.
   */
  public List<Radio> radiosOf(McpttId id) {
    List<Radio> radios = new ArrayList<>();
    if (isOurs(id) && !hasClientProfile(id)) {
      systems
          .values()
          .forEach(
              system ->
                  ownUnit(system, id).ifPresent(unit -> radios.add(new Radio(id, system, unit))));
    }
    return radios;
  }

  private OptionalInt ownUnit(RadioSystem system, McpttId id) {
    UserProfile user = users.get(id);
    if (user != null) {
      Integer unit = user.units().get(system.name());
      return unit == null ? OptionalInt.empty() : OptionalInt.of(unit);
    }
    Matcher number = UNIT_NAME.matcher(id.user());
    int unit = number.lookingAt() ? Integer.parseInt(number.group()) : 0;
    boolean named =
        unit > 0
            && unit <= system.abilities().maxUnit()
            && namesTalkers(system)
            && identityOf(system, Talker.of(unit)).equals(id);
    return named ? OptionalInt.of(unit) : OptionalInt.empty();
  }

  public int userCount() {
    return users.size();
  }

  /**
   * Who a radio is to MCPTT. One with no profile is {@code sip:UNIT@domain}; if several systems
   * name their talkers, it is {@code sip:UNIT.SYSTEM@domain}, since their unit ids may overlap.
   */
  public McpttId identityOf(RadioSystem system, Talker talker) {
    if (!talker.isKnown()) {
      return system.talker();
    }
    UserProfile owner = owners.get(new Unit(system.name(), talker.unit()));
    if (owner != null) {
      return owner.id();
    }
    boolean ambiguous = systems.values().stream().filter(Directory::namesTalkers).count() > 1;
    return McpttId.of(
        "sip:" + talker.unit() + (ambiguous ? "." + system.name() : "") + "@" + domain);
  }

  /** What radios may display for a talker. Empty for one who is not among the users. */
  public String nameOf(@Nullable McpttId talker) {
    return talker == null ? "" : user(talker).map(UserProfile::name).orElse("");
  }

  /** Who a talker is to a system's radios. */
  public int unitOf(RadioSystem system, @Nullable McpttId talker) {
    return talker == null
        ? system.defaultUnit()
        : ownUnit(system, talker).orElse(system.defaultUnit());
  }

  /** The MCPTT client ID that goes with one of our identities. It is the same after a restart. */
  public static String clientIdOf(McpttId id) {
    return "urn:uuid:" + UUID.nameUUIDFromBytes(id.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static boolean namesTalkers(RadioSystem system) {
    return system.abilities().has(Abilities.Feature.TALKER_ID);
  }
}
