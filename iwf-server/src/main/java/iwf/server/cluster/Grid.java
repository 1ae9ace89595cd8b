package iwf.server.cluster;

import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.config.SplitBrainProtectionConfig;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.instance.EndpointQualifier;
import com.hazelcast.instance.impl.DefaultNodeContext;
import com.hazelcast.instance.impl.DefaultNodeExtension;
import com.hazelcast.instance.impl.HazelcastInstanceFactory;
import com.hazelcast.instance.impl.Node;
import com.hazelcast.instance.impl.NodeExtension;
import com.hazelcast.internal.cluster.Joiner;
import com.hazelcast.internal.networking.ChannelInitializer;
import com.hazelcast.internal.server.ServerContext;
import io.netty.util.NetUtil;
import iwf.config.Cluster;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Starts Hazelcast. Three things that its settings cannot do rely on internals of version 5.6,
 * which {@code ClusterTest} runs: turning strangers away, beating more than once a second, and
 * going on promptly after a failed migration.
 */
final class Grid {
  /** Vert.x names a node by this attribute. */
  static final String ID = "__vertx.nodeId";

  static final String NAME = "iwf.node";
  static final String LEASES = "iwf.leases";

  private static final String PROTECTION = "majority";
  private static final int BEATS_PER_TIMEOUT = 5;

  private Grid() {}

  /** It blocks until it has joined, or has found nobody to join. */
  static HazelcastInstance start(
      Cluster cluster, String domain, Majority majority, Consumer<String> drops) {
    // For what it logs before it has read its settings.
    System.setProperty("hazelcast.logging.type", "slf4j");
    String id = UUID.randomUUID().toString();
    Config config = new Config().setClusterName("iwf " + domain);
    config.getMemberAttributeConfig().setAttribute(ID, id).setAttribute(NAME, cluster.self());
    config.getMetricsConfig().setEnabled(false);
    config.getJetConfig().setEnabled(false);
    tune(cluster).forEach((key, value) -> config.setProperty("hazelcast." + key, value.toString()));

    InetSocketAddress own = cluster.own().address();
    config.setProperty("hazelcast.local.localAddress", own.getAddress().getHostAddress());
    // A port for members only. The usual one takes clients too, and while a peer that has accepted
    // says nothing, its output thread spins and holds the heartbeats up.
    AdvancedNetworkConfig network = config.getAdvancedNetworkConfig().setEnabled(true);
    network.setMemberEndpointConfig(
        new ServerSocketEndpointConfig()
            .setPort(own.getPort())
            .setPortAutoIncrement(false)
            .setReuseAddress(true)
            .setSocketConnectTimeoutSeconds(2));
    JoinConfig join = network.getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig().setEnabled(true).setConnectionTimeoutSeconds(2);
    cluster
        .nodes()
        .forEach(
            node -> join.getTcpIpConfig().addMember(NetUtil.toSocketAddressString(node.address())));

    config.addSplitBrainProtectionConfig(
        new SplitBrainProtectionConfig(PROTECTION, true, cluster.majority())
            .setFunctionImplementation(majority));
    int copies = cluster.nodes().size() - 1;
    config.getMapConfig(LEASES).setBackupCount(copies).setSplitBrainProtectionName(PROTECTION);
    config.getMapConfig("__vertx.nodeInfo").setBackupCount(copies);
    config.getMultiMapConfig("__vertx.subs").setBackupCount(copies);
    return HazelcastInstanceFactory.newHazelcastInstance(
        config, "cluster-" + id.substring(0, 4), new Context(cluster, drops));
  }

  private static Map<String, Object> tune(Cluster cluster) {
    return Map.ofEntries(
        Map.entry("phone.home.enabled", false),
        Map.entry("shutdownhook.enabled", false),
        Map.entry("socket.bind.any", false),
        Map.entry("health.monitoring.level", "OFF"),
        Map.entry("slow.operation.detector.enabled", false),
        Map.entry("partition.count", 7),
        Map.entry("operation.thread.count", 2),
        Map.entry("operation.generic.thread.count", 2),
        Map.entry("io.thread.count", 1),
        Map.entry("event.thread.count", 1),
        Map.entry("max.no.heartbeat.seconds", cluster.timeout().toSeconds()),
        Map.entry("wait.seconds.before.join", 0),
        Map.entry("merge.first.run.delay.seconds", 2),
        Map.entry("merge.next.run.delay.seconds", 2),
        Map.entry("invocation.retry.pause.millis", 50),
        Map.entry("operation.call.timeout.millis", 3_000),
        Map.entry("operation.backup.timeout.millis", cluster.timeout().toMillis()));
  }

  private static final class Context extends DefaultNodeContext {
    private final Cluster cluster;
    private final Consumer<String> drops;

    Context(Cluster cluster, Consumer<String> drops) {
      this.cluster = cluster;
      this.drops = drops;
    }

    @Override
    public NodeExtension createNodeExtension(Node node) {
      return new DefaultNodeExtension(node) {
        @Override
        public Function<EndpointQualifier, ChannelInitializer> createChannelInitializerFn(
            ServerContext context) {
          return super.createChannelInitializerFn(context).andThen(Context.this::onlyListed);
        }
      };
    }

    private ChannelInitializer onlyListed(ChannelInitializer usual) {
      return channel -> {
        if (!channel.isClientMode()
            && cluster.nodes().stream()
                .noneMatch(
                    node ->
                        node.address().getAddress().equals(channel.socket().getInetAddress()))) {
          drops.accept("unknown_host");
          channel.socket().close();
        }
        usual.initChannel(channel);
      };
    }

    /** The last step of making a node, before anything is scheduled. */
    @Override
    public Joiner createJoiner(Node node) {
      long beat = cluster.timeout().toMillis() / BEATS_PER_TIMEOUT;
      Object beats = node.getClusterService().getClusterHeartbeatManager();
      Object migrations = node.partitionService.getMigrationManager();
      try {
        field(beats, "heartbeatIntervalMillis").setLong(beats, beat);
        // If a node dies just after another has joined, its partitions would have no owner for 3 s.
        Object resume = field(migrations, "delayedResumeMigrationTrigger").get(migrations);
        field(resume, "delay").setLong(resume, beat);
        field(resume, "maxDelay").setLong(resume, 2 * beat);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(
            "this is not the version of Hazelcast that the gateway was built for", e);
      }
      return super.createJoiner(node);
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field;
    }
  }
}
