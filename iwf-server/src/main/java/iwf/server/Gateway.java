package iwf.server;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.internal.VertxInternal;
import iwf.config.Cluster;
import iwf.config.Settings;
import iwf.core.capacity.Capacity;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.media.codec.Vocoders;
import iwf.media.net.PortRange;
import iwf.media.relay.Niceness;
import iwf.security.Keyring;
import iwf.security.SakkeKeyring;
import iwf.security.Tls;
import iwf.server.calls.CodecThreads;
import iwf.server.calls.Edges;
import iwf.server.calls.GroupKeyTable;
import iwf.server.calls.Monitors;
import iwf.server.calls.RadioSide;
import iwf.server.calls.Switchroom;
import iwf.server.cluster.ClusterNode;
import iwf.server.cluster.Majority;
import iwf.server.control.Controls;
import iwf.server.history.Records;
import iwf.server.http.AdminServer;
import iwf.server.logs.Logs;
import iwf.server.meters.Meters;
import iwf.server.operate.Operations;
import iwf.server.recording.WavRecorder;
import iwf.server.store.Database;
import iwf.server.store.Replica;
import iwf.server.store.SavedBindings;
import iwf.sip.mcptt.McpttSignalling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the parts in order, and stops them so that every radio is unkeyed first. */
final class Gateway {
  private static final Logger log = LoggerFactory.getLogger(Gateway.class);

  /** For each step of stopping. A part that takes longer is left behind. */
  private static final Duration STOP_LIMIT = Duration.ofMillis(1500);

  private final Settings settings;
  private final Meters meters = new Meters();
  private final Records records;
  private final Operations.Source source;
  private final WavRecorder recorder;
  private final List<Vocoder> vocodersStarted = new ArrayList<>();
  private @Nullable Switchroom room;
  private @Nullable Operations operations;
  private @Nullable AdminServer admin;
  private @Nullable Vertx vertx;
  private @Nullable CodecThreads codecs;
  private @Nullable McpttSignalling signalling;
  private @Nullable Database database;

  private @Nullable SakkeKeyring keyring;
  private @Nullable Tls tls;
  private volatile @Nullable ClusterNode node;
  private final CompletableFuture<Controls> stoodDown = new CompletableFuture<>();
  private volatile boolean ready;
  private boolean stopped;

  Gateway(Settings settings, Operations.Source source) {
    this.source = source;
    this.recorder =
        new WavRecorder(settings.recording(), InstantSource.system(), meters.drops("recording"));
    this.settings = settings;
    this.records = new Records(settings, meters.drops("history"));
    meters.keep(records);
    Logs.configure(settings.diagnostics(), meters.drops("log"));
  }

  /** After a failure, {@link #stop} closes what was opened. */
  synchronized void start(boolean draining) throws IOException {
    if (stopped) {
      return;
    }
    Vocoders vocoders = Vocoders.builtIn().with(settings.vocoders());

    startVocoders();
    checkMediaAddress();
    Database state = Database.open(settings.gateway().state(), meters.drops("store"));
    database = state;
    Cluster cluster = settings.cluster();
    Replica replica = cluster == null ? null : Replica.open(state);
    if (replica == null) {
      Replica.discard(state);
    }
    Majority majority = cluster == null ? null : new Majority(cluster, System::nanoTime);
    BooleanSupplier leased = majority == null ? () -> true : majority::isPresent;
    records.start();
    int cores = Runtime.getRuntime().availableProcessors();
    CodecThreads codecThreads = new CodecThreads(cores);
    codecs = codecThreads;
    CompletableFuture<Void> warm =
        CompletableFuture.runAsync(
            () -> WarmUp.codecs(vocoders, radioCodecs()), codecThreads.next());

    Keyring keys = openKeyring();
    Vertx started =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(cores)
                .setFileSystemOptions(
                    new FileSystemOptions()
                        .setFileCachingEnabled(false)
                        .setClassPathResolvingEnabled(false)));
    vertx = started;
    ((VertxInternal) started)
        .nettyEventLoopGroup()
        .forEach(loop -> loop.execute(Niceness::carryVoice));
    meters.watchLoops(((VertxInternal) started).nettyEventLoopGroup());

    McpttSignalling sip =
        McpttSignalling.open(SignallingSetup.of(settings, keys, openTls()), meters.signalling());
    signalling = sip;
    sip.onItsThread(Niceness::carrySignalling);
    GroupKeyTable groupKeys = new GroupKeyTable(settings.gmks());
    sip.useGroupKeys(groupKeys);
    meters.watchDialogs(sip::dialogCount);
    SavedBindings bindings = SavedBindings.load(state);
    if (settings.clients() != null) {
      sip.serveClients(SignallingSetup.of(settings.clients(), settings.directory(), bindings));
      meters.watchClients(sip::clientCount);
    }
    PortRange ports =
        new PortRange(settings.media().firstPort(), settings.media().lastPort(), settings.dscp());
    meters.watchPorts(ports::pairsInUse);
    Capacity capacity = new Capacity(settings.limits(), ports::sparePairs, meters::full);
    meters.watchCapacity(capacity::calls, capacity::talkPaths);

    Edges edges =
        new Edges(
            settings,
            vocoders,
            codecThreads,
            sip,
            ports,
            capacity,
            MediaProtection.open(settings),
            groupKeys,
            new RadioSide(settings.directory(), vocoders, meters),
            new Monitors(settings.directory(), recorder),
            meters);
    Switchroom calls =
        new Switchroom(edges, sip, state, ((VertxInternal) started).nettyEventLoopGroup(), leased);
    calls.setDraining(draining);
    room = calls;
    Operations controls = new Operations(settings, source, calls, state, meters::reloaded);
    if (cluster != null && majority != null && replica != null) {
      node =
          new ClusterNode(
              cluster,
              majority,
              new ClusterNode.Parts(
                  controls,
                  calls,
                  sip,
                  replica,
                  meters,
                  () -> attach(sip, bindings),
                  () -> stoodDown.complete(controls)));
    }
    if (settings.admin() != null) {
      admin =
          AdminServer.open(
              settings.admin(),
              new AdminServer.Parts(
                  controls,
                  controls.audio(),
                  records.history(),
                  state,
                  meters,
                  () -> ready,
                  leased,
                  this::owns));
    }
    controls.onChange(() -> recorder.follow(controls.settings().recording()));
    warm.join();
    calls.start(controls.plan());
    operations = controls;
    if (node != null) {
      node.start();
    }
    ready = true;
    log.info(
        "Ready. Groups: {}, radio systems: {}, MCPTT systems: {}",
        settings.directory().groups().size(),
        settings.radios().size(),
        settings.servers().size());
  }

  private boolean owns(String system) {
    ClusterNode own = node;
    return ready && (own == null ? settings.directory().hasSystem(system) : own.owns(system));
  }

  private static void attach(McpttSignalling sip, SavedBindings bindings) {
    try {
      bindings.readAgain();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sip.attach();
  }

  /** Only a cluster's node ever does. Gives how the gateway stood. */
  Controls awaitStandDown() {
    return stoodDown.join();
  }

  /** A signal that comes during the start waits for it. The outcome is logged. */
  synchronized void reload() {
    if (operations != null) {
      var unused = operations.reload();
    }
  }

  synchronized void stop() {
    if (stopped) {
      return;
    }
    stopped = true;
    if (ready) {
      log.info("Stopping: unkeying the radios and releasing calls");
    }
    ready = false;
    ClusterNode leaving = node;
    if (leaving != null) {
      leaving.beginLeaving();
    }
    if (operations != null) {
      await("an operator's action", List.of(operations.stop()));
    }
    List<CompletionStage<?>> edges = new ArrayList<>();
    if (room != null) {
      await("the calls", room.stopCalls());
      edges.addAll(room.stopRadios());
    }
    if (signalling != null) {
      edges.add(signalling.stop());
    }
    edges.add(recorder.stop());
    await("the peers", edges);
    if (room != null) {
      await("the alerts", List.of(room.stopDesk()));
    }
    if (leaving != null && database != null) {

      await("the leases", List.of(leaving.release(database)));
      await("the cluster", List.of(leaving.leave()));
    }
    if (admin != null) {
      await("the HTTP server", List.of(admin.stop()));
    }
    if (database != null) {
      await("the database", List.of(database.stop(), records.stop()));
    }
    if (vertx != null) {
      await("the event loops", List.of(vertx.close().toCompletionStage()));
    }
    if (keyring != null) {
      keyring.close();
    }
    if (tls != null) {
      tls.close();
    }
    if (codecs != null) {
      codecs.close();
    }
    await(
        "the vocoders",
        vocodersStarted.stream().map(one -> CompletableFuture.runAsync(one::stop)).toList());
  }

  /** It warms up behind the start: the first key waits for that, and nothing else does. */
  private Keyring openKeyring() {
    if (settings.keys().identities().isEmpty()) {
      return Keyring.EMPTY;
    }
    var opened = new SakkeKeyring(settings.keys(), Clock.systemUTC(), meters.drops("keys"));
    keyring = opened;
    opened.start();
    meters.watchKeys(() -> (int) Math.min(opened.timeLeft().toSeconds(), Integer.MAX_VALUE));
    return opened;
  }

  private @Nullable Tls openTls() {
    if (settings.sip().tls() == null) {
      return null;
    }
    Tls opened = new Tls(settings.sip().tls(), Clock.systemUTC(), meters.drops("tls"));
    tls = opened;
    opened.start();
    meters.watchCertificate(() -> (int) Math.min(opened.timeLeft().toSeconds(), Integer.MAX_VALUE));
    return opened;
  }

  private Set<Codec> radioCodecs() {
    return settings.radios().stream()
        .map(radio -> radio.system().abilities().codec())
        .collect(Collectors.toSet());
  }

  private void startVocoders() throws IOException {
    for (Vocoder vocoder : settings.vocoders()) {
      try {
        vocoder.start();
      } catch (IOException | RuntimeException | LinkageError e) {
        throw new IOException(
            "the vocoder for " + vocoder.codec().name() + ": " + e.getMessage(), e);
      }
      vocodersStarted.add(vocoder);
    }
  }

  /** Otherwise the first call would be the one to find out. */
  private void checkMediaAddress() throws IOException {
    InetAddress address = settings.media().address();
    try {
      new DatagramSocket(0, address).close();
    } catch (IOException e) {
      throw new IOException(
          "media.address " + address.getHostAddress() + " is not an address of this machine", e);
    }
  }

  private static void await(String what, List<? extends CompletionStage<?>> steps) {
    try {
      CompletableFuture.allOf(
              steps.stream()
                  .map(CompletionStage::toCompletableFuture)
                  .toArray(CompletableFuture<?>[]::new))
          .get(STOP_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      log.warn("Gave up waiting for {} to stop: {}", what, e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
