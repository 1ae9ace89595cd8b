package iwf.core.directory;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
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

/** Who is who, on both sides. Each event loop has a copy, which a reload revises between events. */
public final class Directory {

  private static final Pattern UNIT_NAME = Pattern.compile("[0-9]{1,9}");

  /** Not a name that the settings can give a system. */
  private static final String CONSOLE = "web console";

  private static final Standing OPERATOR =
      new Standing("", Set.of(), Set.copyOf(EnumSet.allOf(Permission.class)));

  private volatile Listing listing;

  /** Events from a system may still be on their way when it has left the settings. */
  private volatile Map<String, RadioSystem> former = Map.of();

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
    this(new Listing(domain, systems, groups, users, clients));
  }

  private Directory(Listing listing) {
    this.listing = listing;
  }

  /** One that says the same, until either is revised. */
  public Directory copy() {
    return new Directory(listing);
  }

  /** From now on it says what the other does. */
  public void revise(Directory next) {
    Map<String, RadioSystem> known = new HashMap<>(former);
    known.putAll(listing.systems);
    former = known;
    listing = next.listing;
  }

  /** Who acts, and talks, through the HTTP API. They may do everything. */
  public McpttId operator() {
    return listing.operator;
  }

  /** What the operator talks on. */
  public RadioSystem console() {
    Abilities abilities =
        Abilities.speaking(Codec.PCM_16K)
            .with(Abilities.Feature.AFFILIATION)
            .with(Abilities.Feature.TELLS_TALKER);
    return new RadioSystem(CONSOLE, abilities, operator(), 1);
  }

  public String domain() {
    return listing.domain;
  }

  public List<GroupProfile> groups() {
    return listing.groups;
  }

  public Optional<GroupProfile> group(McpttId id) {
    return Optional.ofNullable(listing.groupsById.get(id));
  }

  public boolean hasSystem(String name) {
    return listing.systems.containsKey(name);
  }

  public RadioSystem system(String name) {
    RadioSystem system = listing.systems.get(name);
    if (system != null) {
      return system;
    }
    return name.equals(CONSOLE) ? console() : Objects.requireNonNull(former.get(name), name);
  }

  /** The floor priority that a user's profile gives. */
  public OptionalInt priorityOf(@Nullable McpttId id) {
    UserProfile user = id == null ? null : listing.users.get(id);
    return user == null ? OptionalInt.empty() : user.priority();
  }

  public Optional<UserProfile> user(McpttId id) {
    return Optional.ofNullable(listing.users.get(id));
  }

  public PrivateProfile privateCallsOf(McpttId id) {
    return user(id).map(UserProfile::privateCalls).orElse(PrivateProfile.DEFAULT);
  }

  public Collection<UserProfile> users() {
    return Collections.unmodifiableCollection(listing.users.values());
  }

  public Standing standingOf(McpttId id) {
    return id.equals(operator())
        ? OPERATOR
        : user(id).map(UserProfile::standing).orElse(Standing.DEFAULT);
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
    return List.copyOf(listing.holders.getOrDefault(alias, List.of()));
  }

  /** Whether it is in our listing.domain. For a group, that makes us its controlling function. */
  public boolean isOurs(McpttId id) {
    return id.domain().equals(listing.domain);
  }

  /**
   * Whether the gateway speaks for this user. Our domain may also have listing.clients, who speak
   * SIP.
   */
  public boolean isRadioSide(McpttId user) {
    return isOurs(user)
        && (listing.clients == null
            || listing.standIns.contains(user)
            || listing.groupsById.containsKey(user)
            || listing.holders.containsKey(user)
            || !radiosOf(user).isEmpty());
  }

  private boolean hasClientProfile(McpttId user) {
    return listing.clients != null && listing.clients.users().containsKey(user);
  }

  /** Empty unless we serve listing.clients. */
  public Optional<ClientRules> clients() {
    return Optional.ofNullable(listing.clients);
  }

  /** No token makes a client into a radio, a group or an alias. */
  public boolean mayBeClient(McpttId user) {
    return listing.clients != null
        && !isRadioSide(user)
        && !listing.groupsById.containsKey(user)
        && !listing.holders.containsKey(user);
  }

  /** The unit ids on a system that stand for MCPTT listing.users. */
  public List<Integer> phoneUnitsOn(String system) {
    return listing.users.values().stream()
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
      listing
          .systems
          .values()
          .forEach(
              system ->
                  ownUnit(system, id).ifPresent(unit -> radios.add(new Radio(id, system, unit))));
    }
    return radios;
  }

  private OptionalInt ownUnit(RadioSystem system, McpttId id) {
    UserProfile user = listing.users.get(id);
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
    return listing.users.size();
  }

  /**
   * Who a radio is to MCPTT. One with no profile is {@code sip:UNIT@domain}; if several systems
   * name their talkers, it is {@code sip:UNIT.SYSTEM@domain}, since their unit ids may overlap.
   */
  public McpttId identityOf(RadioSystem system, Talker talker) {
    if (!talker.isKnown()) {
      return system.talker();
    }
    UserProfile owner = listing.owners.get(new Listing.Unit(system.name(), talker.unit()));
    if (owner != null) {
      return owner.id();
    }
    boolean ambiguous =
        listing.systems.values().stream().filter(Directory::namesTalkers).count() > 1;
    return McpttId.of(
        "sip:" + talker.unit() + (ambiguous ? "." + system.name() : "") + "@" + listing.domain);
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
