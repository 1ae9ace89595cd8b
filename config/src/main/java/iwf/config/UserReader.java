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

  /** The names that an entry brings, which other entries may refer to. */
  private record Entry(Optional<McpttId> id, Map<McpttId, Set<McpttId>> aliases) {}

  private final Identities identities;
  private final RadioIds ids;
  private final Aliases aliases;
  private final ClientsReader clients;
  private final ForwardingReader forwarding;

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

  /** In two passes, since a rule may name a user or an alias that comes further down. */
  List<UserProfile> read(List<Value> items) {
    List<Entry> entries = new ArrayList<>();
    for (Value item : items) {
      Section keys = item.entry();
      Optional<McpttId> id = identities.define(keys.require("id", "sip:name@domain"));
      entries.add(new Entry(id, aliases.read(keys.get("aliases"), id)));
    }
    aliases.check();
    List<UserProfile> users = new ArrayList<>(entries.size());
    for (int i = 0; i < entries.size(); i++) {
      // The keys are opened afresh: those of 100,000 users would not fit in the heap together.
      user(items.get(i).entry(), entries.get(i)).ifPresent(users::add);
    }
    return users;
  }

  private Optional<UserProfile> user(Section keys, Entry entry) {
    keys.require("id", "sip:name@domain");
    keys.get("aliases");
    Optional<String> name = keys.get("name").text();
    Map<String, Integer> units = ids.units(keys.get("units"));
    OptionalInt priority =
        FloorKeys.priority(keys.get("priority")).map(OptionalInt::of).orElse(OptionalInt.empty());
    PrivateProfile privateCalls =
        privateProfiles.computeIfAbsent(privateCalls(keys, entry), first -> first);
    Standing standing = standings.computeIfAbsent(StandingReader.read(keys), first -> first);
    clients.readUser(keys.get("client"), entry.id());
    keys.finish();
    entry
        .id()
        .filter(id -> !identities.servesClients())
        .flatMap(identities::serverOf)
        .ifPresent(server -> warnOfOwnerKeys(keys, server));
    return entry
        .id()
        .map(
            id ->
                new UserProfile(
                    id, name.orElse(id.user()), units, priority, privateCalls, standing));
  }

  private PrivateProfile privateCalls(Section keys, Entry entry) {
    PrivateProfile usual = PrivateProfile.DEFAULT;
    Optional<AnswerMode> answer =
        keys.get("answer")
            .oneOf(List.of("auto", "manual"))
            .map(word -> word.equals("auto") ? AnswerMode.AUTO : AnswerMode.MANUAL);
    Section calls = keys.get("private_calls").section();
    boolean allowed = calls.get("allowed").flag().orElse(usual.allowed());
    // An empty list reads as "nobody" and would mean "anyone".
    Set<McpttId> callers = identities.routable(calls.get("from").nonEmptyList());
    boolean duplex = calls.get("duplex").flag().orElse(usual.duplex());
    calls.finish();
    ForwardingRule rule = forwarding.read(keys.get("forwarding"), entry.id());
    return new PrivateProfile(answer.orElse(null), allowed, callers, duplex, entry.aliases(), rule);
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
