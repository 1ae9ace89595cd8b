package iwf.server.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import io.vertx.core.Completable;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.Message;
import io.vertx.core.json.JsonObject;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Messages between nodes, on Vert.x's event bus. An address holds its node's random id, which only
 * members can learn, so a stranger who reaches the bus's port can name none.
 */
final class Bus {
  private static final Logger log = LoggerFactory.getLogger(Bus.class);
  private static final DeliveryOptions PATIENCE = new DeliveryOptions().setSendTimeout(5_000);

  final String id;
  private final HazelcastInstance grid;
  private final Vertx vertx;

  /** It blocks. */
  Bus(HazelcastInstance grid, InetSocketAddress own) {
    this.grid = grid;
    this.id = grid.getCluster().getLocalMember().getAttribute(Grid.ID);
    VertxOptions options = new VertxOptions().setEventLoopPoolSize(1).setWorkerPoolSize(2);
    options.getFileSystemOptions().setFileCachingEnabled(false).setClassPathResolvingEnabled(false);
    options
        .getEventBusOptions()
        .setHost(own.getAddress().getHostAddress())
        .setPort(own.getPort() + 1)
        .setConnectTimeout(2_000);
    this.vertx =
        join(Vertx.builder().with(options).withClusterManager(new Manager(grid)).buildClustered());
    vertx.exceptionHandler(Bus::unhandled);
  }

  /** Vert.x 5.2 may fail a write twice when the other node has just died, which loses nothing. */
  private static void unhandled(Throwable cause) {
    if (cause instanceof IllegalStateException
        && "Promise already completed".equals(cause.getMessage())) {
      log.debug("A write to another node has failed twice", cause);
    } else {
      log.error("Internal error in the cluster's bus", cause);
    }
  }

  /** Each node's name, by its id. It does not block. */
  Map<String, String> members() {
    Map<String, String> members = new HashMap<>();
    if (grid.getLifecycleService().isRunning()) {
      for (Member member : grid.getCluster().getMembers()) {
        members.put(member.getAttribute(Grid.ID), member.getAttribute(Grid.NAME));
      }
    }
    return members;
  }

  List<String> others() {
    return members().keySet().stream().filter(other -> !other.equals(id)).toList();
  }

  /** It blocks. The handler runs on the bus's event loop. */
  void on(String subject, Consumer<Message<JsonObject>> handler) {
    join(vertx.eventBus().<JsonObject>consumer(id + "/" + subject, handler::accept).completion());
  }

  void send(String node, String subject, JsonObject body) {
    vertx.eventBus().send(node + "/" + subject, body);
  }

  CompletionStage<?> ask(String node, String subject, JsonObject body) {
    return vertx.eventBus().request(node + "/" + subject, body, PATIENCE).toCompletionStage();
  }

  CompletionStage<Void> close() {
    return vertx.close().toCompletionStage();
  }

  /** Hazelcast is ended first, since a node that is cut off could not take its leave. */
  private static final class Manager extends HazelcastClusterManager {
    Manager(HazelcastInstance grid) {
      super(grid);
    }

    @Override
    public void leave(Completable<Void> left) {
      super.leave((nothing, alreadyEnded) -> left.succeed());
    }
  }

  private static <T> T join(Future<T> step) {
    return step.toCompletionStage().toCompletableFuture().join();
  }
}
