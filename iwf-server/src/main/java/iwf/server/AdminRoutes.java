package iwf.server;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import iwf.server.meters.Meters;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;

/** The health and metrics routes. None needs a token. */
final class AdminRoutes {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
  private static final int IDLE_SECONDS = 60;

  private AdminRoutes() {}

  /** Gives the port that it listens on. */
  static int listen(Vertx vertx, InetSocketAddress address, BooleanSupplier ready, Meters meters)
      throws IOException {
    Router router = Router.router(vertx);
    router.get("/health/live").handler(request -> answer(request, 200, TEXT, "live\n"));
    router
        .get("/health/ready")
        .handler(
            request -> {
              boolean isReady = ready.getAsBoolean();
              answer(request, isReady ? 200 : 503, TEXT, isReady ? "ready\n" : "not ready\n");
            });
    // A scrape takes milliseconds, which the event loops owe to speech.
    router
        .get("/metrics")
        .blockingHandler(request -> answer(request, 200, PROMETHEUS, meters.scrape()));
    try {
      return vertx
          .createHttpServer(new HttpServerOptions().setIdleTimeout(IDLE_SECONDS))
          .requestHandler(router)
          .listen(address.getPort(), address.getHostString())
          .toCompletionStage()
          .toCompletableFuture()
          .join()
          .actualPort();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          "cannot listen on http://%s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), cause.getMessage()),
          cause);
    }
  }

  private static void answer(RoutingContext request, int status, String type, String body) {
    request.response().setStatusCode(status).putHeader("Content-Type", type).end(body);
  }
}
