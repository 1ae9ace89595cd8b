package iwf.server.calls;

import iwf.config.Cluster;
import iwf.config.Settings;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Divides the gateway into the parts that a cluster can move. A cell is the radio systems that
 * groups or users join, with those groups. It is named by its keys: the systems' names.
 */
public final class Cells {
  /** The key of whatever has no radio, such as a group of phones. */
  public static final String COMMON = "*";

  private final Directory directory;
  private final Map<String, Set<String>> byKey = new TreeMap<>();

  public Cells(Settings settings) {
    this.directory = settings.directory().copy();
    byKey.put(COMMON, Set.of(COMMON));
    settings
        .radios()
        .forEach(radio -> byKey.put(radio.system().name(), Set.of(radio.system().name())));
    Cluster cluster = settings.cluster();
    // A client, or a gateway UE's account, has one registration for all its groups.
    if (cluster == null
        || settings.clients() != null
        || settings.servers().stream().anyMatch(server -> server.gatewayUe() != null)) {
      join(Set.copyOf(byKey.keySet()));
    } else {
      cluster.together().forEach(this::join);
      directory.groups().forEach(group -> join(group.talkgroups().keySet()));
      directory.users().stream()
          .filter(user -> directory.isOurs(user.id()))
          .forEach(user -> join(user.units().keySet()));
    }
  }

  private void join(Set<String> keys) {
    if (keys.size() > 1 && !of(keys.iterator().next()).containsAll(keys)) {
      Set<String> cell = new TreeSet<>();
      keys.forEach(key -> cell.addAll(of(key)));
      cell.forEach(key -> byKey.put(key, cell));
    }
  }

  /** In the same order on every node. */
  public List<Set<String>> all() {
    return byKey.values().stream().distinct().toList();
  }

  public Set<String> of(String key) {
    return byKey.getOrDefault(key, Set.of());
  }

  /** Empty for a template, which a regroup of any cell may name. */
  public Optional<String> keyOfGroup(McpttId id) {
    return directory
        .group(id)
        .filter(group -> !group.preconfigured())
        .map(group -> group.talkgroups().keySet().stream().findAny().orElse(COMMON));
  }

  /** The key of the first group among these, or else of the first radio. */
  public String keyOf(List<McpttId> ids) {
    return ids.stream()
        .flatMap(id -> keyOfGroup(id).stream())
        .findFirst()
        .or(() -> ids.stream().flatMap(this::systemsOf).findFirst())
        .orElse(COMMON);
  }

  private Stream<String> systemsOf(McpttId id) {
    Stream<String> radios =
        Stream.concat(Stream.of(id), directory.holdersOf(id).stream())
            .flatMap(user -> directory.radiosOf(user).stream())
            .map(radio -> radio.system().name());
    Stream<String> standingIn =
        byKey.keySet().stream()
            .filter(key -> directory.hasSystem(key) && directory.system(key).talker().equals(id));
    return Stream.concat(radios, standingIn);
  }
}
