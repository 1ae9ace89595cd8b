package iwf.config;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** The {@code users} section, which is read after the groups. */
final class UserReader {
  /** What the system that serves a user decides. */
  private static final List<String> OWNER_KEYS = List.of("answer", "private_calls", "forwarding");

  /** A user whose {@code forwarding} has yet to be read. */
  private record Forwarder(Value rule, Optional<McpttId> id) {}

  private final Identities identities;
  private final RadioIds ids;
  private final Aliases aliases;
  private final ClientsReader clients;
  private final ForwardingReader forwarding;
  private final List<Forwarder> forwarders = new ArrayList<>();

  /** Most users differ only in their names and units, and share the rest. */
  private final Map<Standing, Standing> standings = new HashMap<>();

  private final Map<PrivateProfile, PrivateProfile> privateProfiles = new HashMap<>();

  UserReader(Identities identities, RadioIds ids, ClientsReader clients) {
    this.clients = clients;
    this.identities = identities;
    this.ids = ids;
    this.aliases = new Aliases(identities);
    this.forwarding = new ForwardingReader(identities, aliases);
  }

  /** Forwarding is read last, since a rule may name a user or an alias that comes further down. */
  List<UserProfile> read(List<Value> items) {
    List<UserProfile> users = new ArrayList<>(items.size());
    for (Value item : items) {
      user(item.entry()).ifPresent(users::add);
    }
    aliases.check();
    Map<McpttId, ForwardingRule> rules = new HashMap<>();
    for (Forwarder one : forwarders) {
      ForwardingRule rule = forwarding.read(one.rule(), one.id());
      one.id().ifPresent(id -> rules.put(id, rule));
    }
    users.replaceAll(
        user -> rules.containsKey(user.id()) ? with(user, rules.get(user.id())) : user);
    return users;
  }

  private Optional<UserProfile> user(Section keys) {
    Optional<McpttId> id = identities.define(keys.require("id", "sip:name@domain"));
    Map<McpttId, Set<McpttId>> held = aliases.read(keys.get("aliases"), id);
    Optional<String> name = keys.get("name").text();
    Map<String, Integer> units = ids.units(keys.get("units"));
    OptionalInt priority =
        FloorKeys.priority(keys.get("priority")).map(OptionalInt::of).orElse(OptionalInt.empty());
    PrivateProfile privateCalls =
        privateProfiles.computeIfAbsent(privateCalls(keys, held), first -> first);
    if (!keys.get("forwarding").isEmpty()) {
      forwarders.add(new Forwarder(keys.get("forwarding"), id));
    }
    Standing standing = standings.computeIfAbsent(StandingReader.read(keys), first -> first);
    clients.readUser(keys.get("client"), id);
    keys.finish();
    id.filter(user -> !identities.servesClients())
        .flatMap(identities::serverOf)
        .ifPresent(server -> warnOfOwnerKeys(keys, server));
    return id.map(
        user ->
            new UserProfile(
                user, name.orElseGet(user::user), units, priority, privateCalls, standing));
  }

  private PrivateProfile privateCalls(Section keys, Map<McpttId, Set<McpttId>> held) {
    PrivateProfile usual = PrivateProfile.DEFAULT;
    AnswerMode answer =
        keys.get("answer")
            .oneOf(List.of("auto", "manual"))
            .map(word -> word.equals("auto") ? AnswerMode.AUTO : AnswerMode.MANUAL)
            .orElse(null);
    if (keys.get("private_calls").isEmpty()) {
      return new PrivateProfile(
          answer, usual.allowed(), usual.callers(), usual.duplex(), held, usual.forwarding());
    }
    Section calls = keys.get("private_calls").section();
    boolean allowed = calls.get("allowed").flag().orElse(usual.allowed());
    // An empty list reads as "nobody" and would mean "anyone".
    Set<McpttId> callers = identities.routable(calls.get("from").nonEmptyList());
    boolean duplex = calls.get("duplex").flag().orElse(usual.duplex());
    calls.finish();
    return new PrivateProfile(answer, allowed, callers, duplex, held, usual.forwarding());
  }

  private static UserProfile with(UserProfile user, ForwardingRule rule) {
    PrivateProfile calls = user.privateCalls();
    return new UserProfile(
        user.id(),
        user.name(),
        user.units(),
        user.priority(),
        new PrivateProfile(
            calls.answer(),
            calls.allowed(),
            calls.callers(),
            calls.duplex(),
            calls.aliases(),
            rule),
        user.standing());
  }

  private static void warnOfOwnerKeys(Section keys, String server) {
    for (String key : OWNER_KEYS) {
      Value value = keys.get(key);
      if (value.isPresent()) {
        String user = Value.quote(keys.get("id").written());
        value.warn(
            key + " has no effect on user " + user + ", whom " + server + " serves",
            "set it in that system");
      }
    }
  }
}
