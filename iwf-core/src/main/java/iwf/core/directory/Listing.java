package iwf.core.directory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One reading of the settings, indexed for a {@link Directory}. Nothing changes it. */
final class Listing {
  record Unit(String system, int id) {}

  final String domain;
  final McpttId operator;
  final Map<String, RadioSystem> systems = new LinkedHashMap<>();
  final List<GroupProfile> groups;
  final Map<McpttId, GroupProfile> groupsById = new HashMap<>();
  final Map<McpttId, UserProfile> users = new LinkedHashMap<>();
  final Map<Unit, UserProfile> owners = new HashMap<>();
  final Map<McpttId, List<McpttId>> holders = new HashMap<>();
  final @Nullable ClientRules clients;

  /** Our identities that are neither a radio's nor a client's. */
  final Set<McpttId> standIns = new HashSet<>();

  Listing(
      String domain,
      List<RadioSystem> systems,
      List<GroupProfile> groups,
      List<UserProfile> users,
      @Nullable ClientRules clients) {
    this.domain = domain;
    // No system's name has a dot, and so no system's default talker is this.
    this.operator = McpttId.of("sip:gateway.operator@" + domain);
    this.groups = List.copyOf(groups);
    this.clients = clients;
    standIns.add(operator);
    if (clients != null) {
      standIns.add(clients.gateway());
    }
    for (RadioSystem system : systems) {
      this.systems.put(system.name(), system);
      standIns.add(system.talker());
    }
    for (GroupProfile group : groups) {
      groupsById.put(group.id(), group);
      standIns.add(group.affiliateAs());
    }
    users.forEach(this::add);
  }

  private void add(UserProfile user) {
    users.put(user.id(), user);
    user.units().forEach((system, unit) -> owners.put(new Unit(system, unit), user));
    for (McpttId alias : user.privateCalls().aliases().keySet()) {
      holders.computeIfAbsent(alias, none -> new ArrayList<>()).add(user.id());
    }
  }
}
