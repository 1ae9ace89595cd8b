package iwf.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * The gateways that stand in for each other.
 *
 * @param self the name of this one
 * @param timeout how long a node may be silent before it counts as gone
 * @param together radio systems that must have one owner, though no group joins them
 */
public record Cluster(
    String self,
    List<Peer> nodes,
    Duration timeout,
    Duration drainLimit,
    List<Set<String>> together) {
  /**
   * One node.
   *
   * @param address Hazelcast's. The event bus has the next port
   * @param witness it votes and keeps a copy of the state, but owns nothing
   * @param prefers the radio systems that it owns when it can
   */
  public record Peer(
      String name, InetSocketAddress address, boolean witness, Set<String> prefers) {}

  public Peer own() {
    return nodes.stream().filter(node -> node.name().equals(self)).findAny().orElseThrow();
  }

  public int majority() {
    return nodes.size() / 2 + 1;
  }
}
