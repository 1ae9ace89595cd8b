package iwf.lab.cluster;

import iwf.lmr.testkit.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A bridge in this process's own network namespace, and a namespace for each node behind it. They
 * all have addresses in 127/8, so that the lab's simulators can stay on 127.0.0.1.
 */
final class Network {
  private static final String HUB =
      """
      mkdir -p /run/netns && mount -t tmpfs none /run/netns
      ip address flush dev lo && ip address add 127.0.0.1/32 dev lo
      ip link add name hub type bridge && ip link set hub up
      echo 1 >/proc/sys/net/ipv4/conf/all/route_localnet
      ip route add 127.0.0.0/24 dev hub src 127.0.0.1
      """;

  private static final String NODE =
      """
      ip netns add %1$s
      ip link add name to-%1$s type veth peer name eth0 netns %1$s
      ip link set to-%1$s master hub up
      ip netns exec %1$s sh -ec '
        echo 1 >/proc/sys/net/ipv4/conf/all/route_localnet
        ip link set lo up && ip address flush dev lo
        ip address add %2$s/24 dev eth0 scope global && ip link set eth0 up'
      """;

  private static final String CUT =
      """
      ip netns exec %s nft -f - <<END
      table ip cut {
        chain in { type filter hook input priority 0; ip saddr { %s } drop; }
        chain out { type filter hook output priority 0; ip daddr { %<s } drop; }
      }
      END
      """;

  private final Path folder;

  Network(Path folder, Map<String, String> hosts) throws Exception {
    this.folder = folder;
    run(HUB);
    for (var node : hosts.entrySet()) {
      run(NODE.formatted(node.getKey(), node.getValue()));
    }
  }

  List<String> enter(String node) {
    return List.of("nsenter", "--net=/run/netns/" + node);
  }

  /** Its packets to and from these hosts vanish. It still reaches the radios. */
  void cut(String node, String... from) throws Exception {
    run(CUT.formatted(node, String.join(", ", from)));
  }

  void heal(String node) throws Exception {
    run("ip netns exec " + node + " nft delete table ip cut");
  }

  private void run(String script) throws Exception {
    Programs.run(folder, "sh", "-ec", script);
  }
}
