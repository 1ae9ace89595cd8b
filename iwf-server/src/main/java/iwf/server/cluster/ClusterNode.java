package iwf.server.cluster;

import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import com.hazelcast.core.LifecycleEvent.LifecycleState;
import iwf.config.Cluster;
import iwf.core.directory.McpttId;
import iwf.lmr.io.SocketHost;
import iwf.server.calls.Cells;
import iwf.server.calls.Share;
import iwf.server.calls.Switchroom;
import iwf.server.meters.Meters;
import iwf.server.operate.Operations;
import iwf.server.store.Database;
import iwf.server.store.Replica;
import iwf.sip.mcptt.McpttSignalling;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This gateway's part in a cluster. It claims cells and takes them over. It never gives just one
 * up: when it must let go it stands down, and the gateway stops and starts afresh as a standby.
 */
public final class ClusterNode {
  private static final Logger log = LoggerFactory.getLogger(ClusterNode.class);

  private static final Duration TICK = Duration.ofMillis(50);

  /** A status is repeated so often, in ticks, even if it is the same. */
  private static final int TICKS_PER_STATUS = 10;

  /** For the radio systems' links to come up, without which a call would end at once. */
  private static final Duration RESUME_AFTER = Duration.ofMillis(300);

  /**
   * What it works on.
   *
   * @param attach starts what only the owner of everything does: serving clients, being a gateway
   *     UE
   * @param standDown has the gateway stopped and started again. It must not block
   */
  public record Parts(
      Operations operations,
      Switchroom room,
      McpttSignalling sip,
      Replica replica,
      Meters meters,
      Runnable attach,
      Runnable standDown) {}

  private record Joined(
      HazelcastInstance grid, Bus bus, Leases leases, Claims claims, Copier copier) {}

  private final Cluster cluster;
  private final Majority majority;
  private final Parts parts;
  private final SipRelay relay;
  private final Map<String, Status> statuses = new ConcurrentHashMap<>();

  /** When each holder was first seen to be gone. */
  private final Map<String, Long> goneAt = new ConcurrentHashMap<>();

  /** Claiming blocks in Hazelcast, and so has a thread that the watch does not need. */
  private final ScheduledExecutorService threads =
      new ScheduledThreadPoolExecutor(
          2, task -> SocketHost.daemon(task, "cluster"), new ThreadPoolExecutor.DiscardPolicy());

  private volatile @Nullable Joined joined;
  private volatile Set<String> running = Set.of();
  private volatile boolean leaving;

  private volatile long lostAt = System.nanoTime();
  private volatile @Nullable Status told;

  /** Guarded by this. */
  private Map<String, String> members = Map.of();

  // One for the watch, and one for claiming.
  private int ticks;
  private long drainingSince = System.nanoTime();

  /** Before signalling starts. */
  public ClusterNode(Cluster cluster, Majority majority, Parts parts) {
    this.cluster = cluster;
    this.majority = majority;
    this.parts = parts;
    this.relay = new SipRelay(parts.sip(), parts.room(), majority, this::share, this::others);
    parts
        .meters()
        .watchCluster(
            () -> members().size(),
            majority::isPresent,
            () -> running.size() - (running.contains(Cells.COMMON) ? 1 : 0));
  }

  /** It blocks until it has joined, or has found nobody to join. */
  public void start() throws IOException {
    HazelcastInstance grid = null;
    Bus opened = null;
    try {
      grid =
          Grid.start(
              cluster,
              parts.operations().settings().gateway().domain(),
              majority,
              parts.meters().drops("cluster"));
      Bus bus = new Bus(grid, cluster.own().address());
      opened = bus;
      Joined now =
          new Joined(
              grid,
              bus,
              new Leases(grid),
              new Claims(cluster, bus.id),
              new Copier(bus, parts.replica(), cluster.majority(), this::merged));
      joined = now;
      relay.use(bus);
      bus.on(
          "status",
          message -> statuses.put(message.body().getString("id"), Status.of(message.body())));
      grid.getLifecycleService()
          .addLifecycleListener(
              event -> {
                if (event.getState() == LifecycleState.MERGING
                    || event.getState() == LifecycleState.SHUTDOWN) {
                  standDown("it is to join the others afresh");
                }
              });
      repeat(() -> watch(now));
      if (!cluster.own().witness()) {
        repeat(() -> claim(now));
      }
    } catch (HazelcastException | IllegalStateException | CompletionException e) {
      if (grid != null) {
        grid.getLifecycleService().terminate();
      }
      if (opened != null) {
        var unused = opened.close();
      }
      if (grid == null || e.getCause() instanceof BindException) {
        throw new IOException(
            "node " + cluster.self() + " at " + cluster.own().address() + ": " + e.getMessage(), e);
      }
      standDown("the cluster changed while it was joining");
    }
  }

  private void repeat(Runnable step) {
    Runnable guarded =
        () -> {
          try {
            if (!leaving) {
              step.run();
            }
          } catch (HazelcastException | HazelcastInstanceNotActiveException e) {
            log.debug("The cluster is changing: {}", e.toString());
          } catch (RuntimeException e) {
            parts.meters().fault("cluster");
            log.error("Internal error in the cluster", e);
            standDown("it has found a fault in itself");
          }
        };
    var unused = threads.scheduleWithFixedDelay(guarded, 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Whether this node runs the radio system now. */
  public boolean owns(String system) {
    return !leaving && majority.isPresent() && share().has(system);
  }

  private Share share() {
    return new Share(parts.operations().share().cells(), running);
  }

  private Map<String, String> members() {
    Joined now = joined;
    return now == null ? Map.of() : now.bus().members();
  }

  private List<Status> others() {
    Set<String> there = members().keySet();
    return statuses.values().stream().filter(status -> there.contains(status.id())).toList();
  }

  private void watch(Joined now) {
    if (majority.hasLapsed()) {
      standDown("it has not heard from a majority for " + cluster.timeout().toSeconds() + " s");
      return;
    }
    noteMembers();
    Status status =
        new Status(
            now.bus().id,
            running,
            parts.room().temporaryGroups(),
            parts.room().groupsInCall(),
            !parts.operations().isDraining());
    if (!status.equals(told) || ++ticks % TICKS_PER_STATUS == 0) {
      tell(now, status);
    }
  }

  private synchronized Map<String, String> noteMembers() {
    Map<String, String> present = members();
    if (!present.equals(members)) {
      members.keySet().stream().filter(id -> !present.containsKey(id)).forEach(this::lost);
      members = present;
      told = null;
      log.info(
          "The cluster has {} of {} nodes: {}",
          present.size(),
          cluster.nodes().size(),
          present.values().stream().sorted().toList());
    }
    return present;
  }

  private void lost(String id) {
    gone(id);
    Status last = statuses.get(id);
    if (last == null || last.willing() || !last.keys().isEmpty()) {
      lostAt = System.nanoTime();
    }
  }

  private synchronized void tell(Joined now, Status status) {
    if (!leaving || status.keys().isEmpty()) {
      told = status;
      now.bus().others().forEach(node -> now.bus().send(node, "status", status.toJson()));
    }
  }

  private Duration gone(String holder) {
    return Duration.ofNanos(
        System.nanoTime() - goneAt.computeIfAbsent(holder, none -> System.nanoTime()));
  }

  private void claim(Joined now) {
    if (!majority.isPresent()) {
      return;
    }
    drainIfAsked();
    long began = System.nanoTime();
    Map<String, String> table = now.leases().read();
    String id = now.bus().id;
    if (running.stream().anyMatch(key -> !id.equals(table.getOrDefault(key, id)))) {
      standDown("another node holds its lease");
      return;
    }
    Map<String, String> present = noteMembers();
    Duration calm =
        Collections.min(List.of(majority.age(), Duration.ofNanos(System.nanoTime() - lostAt)));
    Set<String> unwilling =
        others().stream()
            .filter(status -> !status.willing())
            .map(status -> present.getOrDefault(status.id(), ""))
            .collect(Collectors.toCollection(HashSet::new));
    if (parts.operations().isDraining()) {
      unwilling.add(cluster.self());
    }
    Set<String> due =
        now.claims()
            .due(
                share().cells().all(),
                new Claims.View(table, present, unwilling, this::gone, calm));
    // A table that has lost our entries gets them back.
    due.addAll(running);
    if (!due.isEmpty()
        && !(due.equals(running) && table.keySet().containsAll(due))
        && now.leases().assign(table, due, id)
        && !due.equals(running)
        && now.copier().catchUp().join()
        && majority.hold(Duration.ofNanos(System.nanoTime() - began))) {
      takeOver(due);
    }
  }

  private void takeOver(Set<String> keys) {
    Share before = share();
    parts.operations().takeOver(keys).toCompletableFuture().join();
    if (keys.contains(Cells.COMMON) && !running.contains(Cells.COMMON)) {
      parts.attach().run();
    }
    running = Set.copyOf(keys);
    List<String> gained =
        keys.stream()
            .filter(key -> !before.held().contains(key))
            .sorted()
            .map(key -> key.equals(Cells.COMMON) ? "what has no radio" : key)
            .toList();
    log.warn("Node {} now owns {}", cluster.self(), String.join(", ", gained));
    Set<McpttId> calls =
        statuses.values().stream()
            .flatMap(status -> status.inCall().stream())
            .filter(group -> !before.has(group))
            .collect(Collectors.toSet());
    statuses.keySet().retainAll(members().keySet());
    var unused =
        threads.schedule(
            () -> parts.room().resume(calls), RESUME_AFTER.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void drainIfAsked() {
    boolean hasHeir =
        others().stream()
            .anyMatch(status -> status.willing() && !isWitness(members().get(status.id())));
    if (!parts.operations().isDraining() || running.isEmpty() || !hasHeir) {
      drainingSince = System.nanoTime();
    } else if (System.nanoTime() - drainingSince > cluster.drainLimit().toNanos()
        || parts.room().isQuiet()) {
      standDown("it has drained");
    }
  }

  private boolean isWitness(@Nullable String name) {
    return cluster.nodes().stream().anyMatch(node -> node.witness() && node.name().equals(name));
  }

  private void merged(Set<String> tables) {
    if (!leaving
        && (tables.contains(Replica.FORWARDING) || !Collections.disjoint(tables, Replica.ORDERS))) {
      var unused = parts.operations().takeOver(Set.of());
    }
  }

  private void standDown(String why) {
    if (beginLeaving()) {
      log.warn("Node {} stands down: {}", cluster.self(), why);
      parts.standDown().run();
    }
  }

  /**
   * Before the calls end: the others hold requests for our cells, and learn which calls to resume.
   */
  public synchronized boolean beginLeaving() {
    if (leaving) {
      return false;
    }
    leaving = true;
    parts.sip().handOver();
    Joined now = joined;
    if (now != null) {
      tell(now, new Status(now.bus().id, Set.of(), Set.of(), parts.room().groupsInCall(), false));
    }
    return true;
  }

  /** Once the radios are unkeyed, so that a successor need not wait. The state is written first. */
  public CompletionStage<Void> release(Database state) {
    Joined now = joined;
    if (now == null || running.isEmpty() || !majority.isPresent()) {
      return CompletableFuture.completedFuture(null);
    }
    return state
        .flush()
        .thenRunAsync(
            () -> {
              Map<String, String> table;
              Set<String> ours;
              do {
                table = now.leases().read();
                ours =
                    table.entrySet().stream()
                        .filter(entry -> entry.getValue().equals(now.bus().id))
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet());
              } while (!ours.isEmpty()
                  && !now.leases().assign(table, ours, Claims.RELEASED + now.bus().id));
            },
            threads);
  }

  /**
   * It blocks for a moment. Every other node has a copy of what Hazelcast holds, so nothing is
   * moved.
   */
  public CompletionStage<Void> leave() {
    threads.shutdownNow();
    Joined now = joined;
    if (now == null) {
      return CompletableFuture.completedFuture(null);
    }
    now.copier().stop();
    now.grid().getLifecycleService().terminate();
    return now.bus().close().exceptionally(alreadyLeft -> null);
  }
}
