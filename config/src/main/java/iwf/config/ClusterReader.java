package iwf.config;

import iwf.core.directory.RadioSystem;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code cluster} section. */
final class ClusterReader {
  /** Hazelcast keeps at most six copies beside the first, and every node must have the leases. */
  private static final int MAX_NODES = 7;

  private final Set<String> systems;
  private final Set<InetSocketAddress> taken = new HashSet<>();

  ClusterReader(List<RadioSystem> systems) {
    this.systems = systems.stream().map(RadioSystem::name).collect(Collectors.toSet());
  }

  Optional<Cluster> read(Value section, List<Settings.Server> servers) {
    if (section.isEmpty()) {
      return Optional.empty();
    }
    Section keys = section.section();
    Value self = keys.require("node", "north");
    Value list = keys.require("nodes", "{north: {address: tcp://10.0.0.1:5701}}");
    List<Value> entries = list.section().named();
    List<Cluster.Peer> nodes = entries.stream().flatMap(entry -> node(entry).stream()).toList();
    Duration timeout = seconds(keys.get("timeout"));
    Duration drainLimit =
        keys.get("drain_limit")
            .duration(Duration.ofMillis(100), Duration.ofHours(1))
            .orElse(Duration.ofMinutes(1));
    List<Set<String>> together = keys.get("together").list().stream().map(this::systemsIn).toList();
    keys.finish();

    Optional<String> name = self.text();
    List<String> names = entries.stream().map(Value::key).toList();
    if (name.isPresent() && list.isPresent() && !names.contains(name.get())) {
      self.reject("is not under cluster.nodes", NearMiss.remedy(name.get(), names));
    }
    if (list.isPresent() && (entries.size() < 3 || entries.size() > MAX_NODES)) {
      list.fault(
          "a cluster has 3 to " + MAX_NODES + " nodes, so that a majority outlives the loss of one",
          entries.size() < 3
              ? "to two gateways, add a small machine with witness: true"
              : "list fewer");
    } else if (nodes.size() == entries.size()
        && list.isPresent()
        && nodes.stream().filter(node -> !node.witness()).count() < 2) {
      list.fault("fewer than two nodes can own anything", "take witness off one");
    }
    if (servers.stream().anyMatch(ClusterReader::rotatesTokens)) {
      section.fault(
          "a refresh token is replaced as it is used, and so cannot be shared by a cluster's nodes",
          "give each gateway_ue account an access_token_file");
    }
    return name.map(own -> new Cluster(own, nodes, timeout, drainLimit, together));
  }

  private static boolean rotatesTokens(Settings.Server server) {
    GatewayUe ue = server.gatewayUe();
    return ue != null
        && Stream.concat(Stream.of(ue.gateway()), ue.fronted().stream())
            .anyMatch(account -> !(account.tokens() instanceof GatewayUe.TokenFile));
  }

  private static Duration seconds(Value value) {
    Duration time =
        value.duration(Duration.ofSeconds(1), Duration.ofMinutes(1)).orElse(Duration.ofSeconds(1));
    if (time.toMillisPart() != 0) {
      value.reject("is not a whole number of seconds", "write it like 1s or 3s");
    }
    return time;
  }

  private Optional<Cluster.Peer> node(Value entry) {
    Section keys = entry.section();
    Value where = keys.require("address", "tcp://10.0.0.1:5701");
    Optional<InetSocketAddress> address =
        Addresses.local(where, List.of("tcp"))
            .map(Addresses::socket)
            .flatMap(one -> usable(where, one));
    boolean witness = keys.get("witness").flag().orElse(false);
    Set<String> prefers = systemsIn(keys.get("prefers"));
    keys.finish();
    return address.map(one -> new Cluster.Peer(entry.key(), one, witness, prefers));
  }

  private Optional<InetSocketAddress> usable(Value value, InetSocketAddress address) {
    if (address.getAddress().isAnyLocalAddress()) {
      return value.refuse(
          "is the wildcard address", "give the one at which the other nodes reach it");
    }
    boolean free =
        address.getPort() < Addresses.MAX_PORT
            && taken.add(address)
            && taken.add(new InetSocketAddress(address.getAddress(), address.getPort() + 1));
    return free
        ? Optional.of(address)
        : value.refuse(
            "does not leave the node two ports of its own", "a node takes this port and the next");
  }

  private Set<String> systemsIn(Value list) {
    Set<String> names = new HashSet<>();
    for (Value item : list.list()) {
      item.text()
          .ifPresent(
              name -> {
                if (systems.contains(name)) {
                  names.add(name);
                } else {
                  item.reject("is not a radio system", "use a name from the radios section");
                }
              });
    }
    return Set.copyOf(names);
  }
}
