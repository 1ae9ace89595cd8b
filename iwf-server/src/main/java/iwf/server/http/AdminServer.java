package iwf.server.http;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.ServerSSLOptions;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import iwf.config.Settings;
import iwf.config.Settings.Admin;
import iwf.server.control.Audio;
import iwf.server.control.Controls;
import iwf.server.history.History;
import iwf.server.live.Board;
import iwf.server.live.Setup;
import iwf.server.meters.Meters;
import iwf.server.meters.Sighting;
import iwf.server.store.Database;
import iwf.server.store.Emergency;
import iwf.server.store.SavedAudit;
import iwf.server.store.SavedEmergencies;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Everything that is served over HTTP, with an event loop of its own. Any thread may call it. */
public final class AdminServer {
  private static final Logger log = LoggerFactory.getLogger(AdminServer.class);
  private static final int IDLE_SECONDS = 60;
  private static final int MAX_CONNECTIONS = 512;
  private static final int MAX_MESSAGE = 4096;
  private static final int MAX_UNSAVED = 50_000;
  private static final Set<String> TLS_VERSIONS = Set.of("TLSv1.2", "TLSv1.3");

  /** By then, every stored alert and emergency has been restored. */
  private static final Duration RESTORED = Duration.ofMinutes(1);

  private static final Duration SAVE_AGAIN = Duration.ofSeconds(5);

  /**
   * What it serves.
   *
   * @param started whether the gateway has started, and is not stopping
   */
  public record Parts(
      Controls controls,
      Audio audio,
      History history,
      Database database,
      Meters meters,
      BooleanSupplier started,
      BooleanSupplier inMajority,
      Predicate<String> owns) {}

  private final Parts parts;
  private final Vertx vertx;
  private final Context context;
  private final Consumer<String> drops;
  private final Router router;
  private final Batches<String, Optional<Emergency>> unsaved;
  private final Board board;
  private final AuditTrail audit;
  private final Api api;
  private final HttpServer server;
  private Future<Void> arranged = Future.succeededFuture();
  private int connections;

  private AdminServer(Admin admin, Parts parts, Tokens tokens, List<Emergency> saved) {
    this.parts = parts;
    this.vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setWorkerPoolSize(4)
                .setFileSystemOptions(
                    new FileSystemOptions()
                        .setFileCachingEnabled(false)
                        .setClassPathResolvingEnabled(false)));
    this.context = vertx.getOrCreateContext();
    this.drops = parts.meters().drops("http");
    this.router = Router.router(vertx);
    this.unsaved =
        new Batches<>(new SavedEmergencies(parts.database())::save, this::execute, MAX_UNSAVED);
    this.board = new Board(setup(parts.controls()), saved, unsaved::put, Clock.systemUTC());
    this.audit = new AuditTrail(new SavedAudit(parts.database()), Clock.systemUTC(), this::execute);
    router
        .route()
        .handler(
            http -> {
              http.response().putHeader("X-Content-Type-Options", "nosniff");
              http.next();
            });
    this.api = new Api(router, tokens, parts.started(), audit, drops);
    this.server = vertx.createHttpServer(options(admin));
  }

  /** Before the calls start, so that it sees all that happens. It blocks. */
  public static AdminServer open(Admin admin, Parts parts) throws IOException {
    Path state = parts.controls().settings().gateway().state();
    Tokens tokens = Tokens.of(admin, state);
    AdminServer opened =
        new AdminServer(admin, parts, tokens, new SavedEmergencies(parts.database()).load());
    try {
      CompletableFuture.supplyAsync(() -> opened.listen(admin.listen()), opened::execute)
          .thenCompose(Future::toCompletionStage)
          .join();
    } catch (CompletionException e) {
      opened.vertx.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException("cannot listen on " + admin.url() + ": " + cause.getMessage(), cause);
    }
    log.info("The console is at {}", admin.url());
    if (admin.tokens().isEmpty()) {
      log.info("Its token is in {}", GeneratedToken.file(state));
    }
    return opened;
  }

  private static HttpServerOptions options(Admin admin) {
    HttpServerOptions options =
        new HttpServerOptions()
            .setIdleTimeout(IDLE_SECONDS)
            .setHttp2ClearTextEnabled(false)
            .setWebSocketSubProtocols(List.of(AudioSockets.PROTOCOL))
            .setPerMessageWebSocketCompressionSupported(false)
            .setPerFrameWebSocketCompressionSupported(false)
            .setMaxWebSocketFrameSize(MAX_MESSAGE)
            .setMaxWebSocketMessageSize(MAX_MESSAGE);
    return admin.tls() == null
        ? options
        : options
            .setSsl(true)
            .setEnabledSecureTransportProtocols(TLS_VERSIONS)
            .setKeyCertOptions(KeyCertOptions.wrap(admin.tls().ownKey()));
  }

  private Future<HttpServer> listen(InetSocketAddress address) {
    Controls controls = parts.controls();
    EventStreams events =
        new EventStreams(api, board, new Levels(parts.audio()), Clock.systemUTC(), drops);
    AudioSockets sockets = new AudioSockets(api, board, parts.audio(), audit, drops);

    HealthRoutes.addTo(
        router,
        () ->
            parts.started().getAsBoolean()
                && parts.inMajority().getAsBoolean()
                && !controls.isDraining(),
        parts.owns(),
        parts.meters());
    ConsoleFiles.addTo(router, api);
    BoardRoutes.addTo(api, board, audit);
    new ActionRoutes(controls, board, unsaved::flush).addTo(api, this::settled);
    new HistoryRoutes(vertx, parts.history()).addTo(api);
    api.stream("/events", events::open);
    api.stream("/groups/:group/audio", sockets::open);

    parts.meters().onSighting(sighting -> execute(() -> see(sighting)));
    controls.onChange(() -> execute(this::rearrange));
    vertx.setPeriodic(
        EventStreams.TICK.toMillis(),
        timer -> {
          sockets.tick();
          events.tick();
        });
    vertx.setPeriodic(SAVE_AGAIN.toMillis(), timer -> save());
    vertx.setTimer(RESTORED.toMillis(), timer -> board.emergencies().forgetSettled());
    return server
        .connectionHandler(this::count)
        .exceptionHandler(failure -> drops.accept("bad_connection"))
        .requestHandler(router)
        .listen(address.getPort(), address.getHostString());
  }

  /** The calls need file descriptors too. */
  private void count(HttpConnection connection) {
    connection.closeHandler(closed -> connections--);
    if (++connections > MAX_CONNECTIONS) {
      drops.accept("too_many_connections");
      connection.close();
    }
  }

  private void see(Sighting sighting) {
    board.see(sighting);
    if (sighting instanceof Sighting.AlertStands
        || sighting instanceof Sighting.AlertEnded
        || sighting instanceof Sighting.ConditionChanged) {
      var unused = unsaved.flush();
    }
  }

  private CompletionStage<Boolean> save() {
    return unsaved.flush().thenCombine(audit.flush(), Boolean::logicalAnd);
  }

  /** One at a time, so that an older set of tokens never overtakes a newer. */
  private void rearrange() {
    board.arrange(setup(parts.controls()));
    Settings settings = parts.controls().settings();
    Admin admin = settings.admin();
    if (admin != null) {
      arranged =
          arranged
              .compose(done -> renewTokens(admin, settings.gateway().state()))
              .compose(done -> renewCertificate(admin))
              .onFailure(
                  failure ->
                      log.error("HTTP keeps its earlier certificate: {}", failure.toString()))
              .otherwiseEmpty();
    }
  }

  /** Tokens that the operator has taken out of the settings must not outlive a full disk. */
  private Future<Void> renewTokens(Admin admin, Path state) {
    return vertx
        .executeBlocking(() -> Tokens.of(admin, state), false)
        .onFailure(failure -> log.error("Nobody can use the HTTP API: {}", failure.getMessage()))
        .otherwise(Tokens.NONE)
        .onSuccess(api::accept)
        .mapEmpty();
  }

  private Future<Void> renewCertificate(Admin admin) {
    if (admin.tls() == null) {
      return Future.succeededFuture();
    }
    ServerSSLOptions renewed = options(admin).getSslOptions();
    return server.updateSSLOptions(renewed, true).mapEmpty();
  }

  /** Completes once the board and the tokens show every change that has been made. */
  private CompletionStage<Void> settled() {
    return CompletableFuture.supplyAsync(() -> arranged, this::execute)
        .thenCompose(Future::toCompletionStage);
  }

  private static Setup setup(Controls controls) {
    Settings settings = controls.settings();
    Map<String, String> adapters = new LinkedHashMap<>();
    settings.radios().forEach(radio -> adapters.put(radio.system().name(), radio.adapterName()));
    return new Setup(
        settings.directory(),
        adapters,
        settings.servers().stream().map(Settings.Server::name).toList(),
        adapters.keySet().stream()
            .filter(name -> !controls.isInService(name))
            .collect(Collectors.toSet()),
        controls.patches().stream()
            .collect(
                Collectors.groupingBy(
                    Controls.Patch::group,
                    Collectors.mapping(Controls.Patch::with, Collectors.toList()))),
        controls.isDraining());
  }

  List<Route> routes() {
    return router.getRoutes();
  }

  /** After the calls have ended, and before the database closes. */
  public CompletionStage<Void> stop() {
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    var unused =
        CompletableFuture.supplyAsync(this::save, this::execute)
            .thenCompose(saving -> saving)
            .whenComplete(
                (stored, failure) -> vertx.close().onComplete(closed -> stopped.complete(null)));
    return stopped;
  }

  private void execute(Runnable task) {
    try {
      context.runOnContext(unused -> task.run());
    } catch (RejectedExecutionException stopped) {
      drops.accept("closed");
    }
  }
}
