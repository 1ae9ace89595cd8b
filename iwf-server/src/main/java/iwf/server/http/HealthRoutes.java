package iwf.server.http;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import iwf.server.meters.Meters;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The health and metrics routes. None needs a token. */
final class HealthRoutes {
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

  private HealthRoutes() {}

  static void addTo(Router router, BooleanSupplier ready, Predicate<String> owns, Meters meters) {
    router.get("/health/live").handler(request -> answer(request, 200, TEXT, "live\n"));
    router
        .get("/health/ready")
        .handler(
            request -> {
              boolean isReady = ready.getAsBoolean();
              answer(request, isReady ? 200 : 503, TEXT, isReady ? "ready\n" : "not ready\n");
            });
    router
        .get("/health/owner/:system")
        .handler(
            request -> {
              boolean isOwner = owns.test(request.pathParam("system"));
              answer(request, isOwner ? 200 : 503, TEXT, isOwner ? "owner\n" : "not the owner\n");
            });
    router
        .get("/metrics")
        .blockingHandler(request -> answer(request, 200, PROMETHEUS, meters.scrape()));
  }

  private static void answer(RoutingContext request, int status, String type, String body) {
    request.response().setStatusCode(status).putHeader("Content-Type", type).end(body);
  }
}
