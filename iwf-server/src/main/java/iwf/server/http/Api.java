package iwf.server.http;

import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import iwf.config.Settings.Admin;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every route under {@code /api} has in common: the token, JSON, errors and the audit. */
final class Api {
  static final String ROOT = "/api/v1";
  private static final int MAX_BODY = 16 << 10;
  private static final String TOKEN = "token";

  /** Gives the body of the answer, or null for none. */
  interface Answer {
    CompletionStage<?> to(Ask ask);
  }

  private final Router router;
  private final BooleanSupplier started;
  private final AuditTrail audit;
  private final Consumer<String> drops;
  private Tokens tokens;

  Api(
      Router router,
      Tokens tokens,
      BooleanSupplier started,
      AuditTrail audit,
      Consumer<String> drops) {
    this.router = router;
    this.tokens = tokens;
    this.started = started;
    this.audit = audit;
    this.drops = drops;
    router.route("/api/*").handler(this::admit);
    router.route().failureHandler(http -> explain(http).send(http.response()));
    for (int status : List.of(400, 404, 405)) {
      router.errorHandler(status, http -> explain(status).send(http.response()));
    }
  }

  void accept(Tokens current) {
    tokens = current;
  }

  /** A stream outlasts the check that let it in. */
  boolean stillAdmits(Ask ask) {
    return tokens.has(ask.token());
  }

  private void admit(RoutingContext http) {
    http.response().putHeader("Cache-Control", "no-store");
    Admin.Token token = tokens.shownBy(http.request()).orElse(null);
    if (token == null) {
      drops.accept("unauthorised");
      throw new Problem(401, "This needs a valid token, sent as Authorization: Bearer TOKEN.");
    } else if (!started.getAsBoolean()) {
      throw new Problem(503, "The gateway is starting or stopping.");
    }
    http.put(TOKEN, token).next();
  }

  private static Problem explain(RoutingContext http) {
    Throwable failure = http.failure();
    return failure == null || (http.statusCode() >= 400 && http.statusCode() < 500)
        ? explain(http.statusCode())
        : Problem.of(failure);
  }

  private static Problem explain(int status) {
    return new Problem(
        status,
        switch (status) {
          case 404, 405 -> "There is no such route. " + ROOT + "/openapi.json lists them.";
          case 413 -> "The body is over " + MAX_BODY + " octets.";
          default -> "The request cannot be read.";
        });
  }

  /** A route that writes its own answer. */
  void stream(String path, Consumer<Ask> handler) {
    route(HttpMethod.GET, path, handler);
  }

  void view(String path, Function<Ask, Object> view) {
    query(path, ask -> CompletableFuture.completedFuture(view.apply(ask)));
  }

  void query(String path, Answer answer) {
    stream(path, ask -> reply(ask, attempt(ask, answer)));
  }

  /** It needs an operator, and is audited whatever comes of it. */
  void action(HttpMethod method, String path, String name, Answer answer) {
    action(method, path, name, Api::subject, answer);
  }

  /** The same, where the path does not say in words what it concerns. */
  void action(
      HttpMethod method, String path, String name, Function<Ask, String> about, Answer answer) {
    route(
        method,
        path,
        ask -> {
          String subject = about.apply(ask);
          Future<?> result =
              ask.isOperators() ? attempt(ask, answer) : Future.failedFuture(notAnOperator());
          result.onComplete(
              (done, failure) ->
                  audit.note(
                      ask,
                      name,
                      subject,
                      failure == null ? AuditTrail.DONE : Problem.of(failure).detail()));
          reply(ask, result);
        });
  }

  static Problem notAnOperator() {
    return new Problem(403, "This needs an operator's token.");
  }

  private static String subject(Ask ask) {
    RoutingContext http = ask.http();
    Stream<String> names =
        new TreeMap<>(http.pathParams())
            .entrySet().stream()
                .filter(name -> !name.getKey().equals("*"))
                .map(Map.Entry::getValue);
    return Stream.concat(names, Stream.ofNullable(http.body().asString()))
        .collect(Collectors.joining(" "))
        .strip();
  }

  private void route(HttpMethod method, String path, Consumer<Ask> handler) {
    var route = router.route(method, ROOT + path);
    // A WebSocket cannot be upgraded once its request has been read.
    if (!method.equals(HttpMethod.GET)) {
      route.handler(BodyHandler.create(false).setBodyLimit(MAX_BODY).setMergeFormAttributes(false));
    }
    route.handler(http -> handler.accept(new Ask(http, http.get(TOKEN))));
  }

  private static Future<?> attempt(Ask ask, Answer answer) {
    try {
      return Future.fromCompletionStage(answer.to(ask), ask.http().vertx().getOrCreateContext())
          .recover(failure -> Future.failedFuture(Problem.of(failure)));
    } catch (RuntimeException e) {
      return Future.failedFuture(Problem.of(e));
    }
  }

  private static void reply(Ask ask, Future<?> result) {
    var response = ask.http().response();
    result
        .onFailure(ask.http()::fail)
        .onSuccess(
            body -> {
              if (body == null) {
                response.setStatusCode(204).end();
              } else {
                response.putHeader("Content-Type", "application/json").end(Json.encode(body));
              }
            });
  }
}
