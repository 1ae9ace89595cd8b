package iwf.server.http;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.PATCH;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.server.control.Controls;
import iwf.server.live.Board;
import iwf.server.live.Emergencies;
import iwf.server.live.Topic;
import iwf.server.store.Emergency;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The routes that change something. */
final class ActionRoutes {
  record Forwarding(
      boolean immediately,
      boolean onNoAnswer,
      boolean whenUnreachable,
      Duration after,
      @Nullable McpttId target,
      boolean targetIsAlias) {
    static Forwarding of(ForwardingRule rule) {
      Addressee to = rule.target();
      return new Forwarding(
          rule.immediately(),
          rule.onNoAnswer(),
          rule.whenUnreachable(),
          rule.after(),
          to == null ? null : to.id(),
          to != null && to.isAlias());
    }
  }

  private final Controls controls;
  private final Board board;
  private final Emergencies emergencies;
  private final Supplier<CompletionStage<Boolean>> saveEmergencies;

  ActionRoutes(Controls controls, Board board, Supplier<CompletionStage<Boolean>> saveEmergencies) {
    this.controls = controls;
    this.board = board;
    this.emergencies = board.emergencies();
    this.saveEmergencies = saveEmergencies;
  }

  /** An action's answer waits for {@code settled}, so that the next request sees its effect. */
  void addTo(Api api, Supplier<CompletionStage<Void>> settled) {
    UnaryOperator<Api.Answer> arranging =
        answer ->
            ask -> answer.to(ask).thenCompose(result -> settled.get().thenApply(done -> result));
    api.view("/patches", ask -> controls.patches());
    String patch = "/groups/:group/patches/:with";
    api.action(PUT, patch, "patch", arranging.apply(ask -> controls.patch(patch(ask))));
    api.action(DELETE, patch, "unpatch", arranging.apply(ask -> controls.unpatch(patch(ask))));
    api.action(POST, "/groups/:group/unkey", "unkey", ask -> controls.unkey(ask.id("group")));
    api.action(DELETE, "/calls/:target", "end-call", ask -> controls.endCall(ask.id("target")));
    api.action(PUT, "/systems/:system/service", "set-service", arranging.apply(this::setService));
    api.action(POST, "/emergencies/:id/acknowledge", "acknowledge", this::about, this::acknowledge);
    api.action(POST, "/emergencies/:id/cancel", "cancel-emergency", this::about, this::cancel);
    String forwarding = "/users/:user/forwarding";
    api.query(forwarding, ask -> controls.forwarding(ask.id("user")).thenApply(Forwarding::of));
    api.action(PATCH, forwarding, "set-forwarding", this::setForwarding);
    api.action(PUT, "/drain", "drain", arranging.apply(this::drain));
    api.action(POST, "/reload", "reload", arranging.apply(ask -> controls.reload()));
  }

  private static Controls.Patch patch(Ask ask) {
    return new Controls.Patch(ask.id("group"), ask.id("with"));
  }

  private CompletionStage<Void> setService(Ask ask) {
    return controls.setInService(
        ask.path("system"), ask.body("inService").requiredFlag("inService"));
  }

  private CompletionStage<Void> drain(Ask ask) {
    return controls.setDraining(ask.body("draining").requiredFlag("draining"));
  }

  private CompletionStage<Forwarding> setForwarding(Ask ask) {
    Ask.Fields body =
        ask.body("immediately", "onNoAnswer", "whenUnreachable", "target", "targetIsAlias");
    boolean isAlias = body.flag("targetIsAlias").orElse(false);
    var change =
        new Notice.SetForwarding(
            body.flag("immediately").orElse(null),
            body.flag("onNoAnswer").orElse(null),
            body.flag("whenUnreachable").orElse(null),
            body.id("target").map(id -> new Addressee(id, isAlias)).orElse(null));
    return controls.setForwarding(ask.id("user"), change).thenApply(Forwarding::of);
  }

  private String about(Ask ask) {
    return emergencies
        .find(ask.path("id"))
        .map(
            one ->
                Json.word(one.kind())
                    + (one.user() == null ? "" : " of " + one.user())
                    + " on "
                    + one.target())
        .orElse(ask.path("id"));
  }

  private Emergency emergency(Ask ask) {
    return emergencies
        .find(ask.path("id"))
        .orElseThrow(() -> new Problem(404, "That emergency is no longer on the board."));
  }

  private CompletionStage<Void> acknowledge(Ask ask) {
    emergencies.acknowledge(emergency(ask), ask.token().name());
    return saveEmergencies
        .get()
        .thenAccept(
            stored -> {
              if (!stored) {
                throw new Problem(
                    503,
                    "It is acknowledged, but that could not be stored, so a restart may forget it.");
              }
            });
  }

  private CompletionStage<Void> cancel(Ask ask) {
    Emergency one = emergency(ask);
    if (!emergencies.isActive(one)) {
      throw new Problem(409, "That emergency is already over. Acknowledge it to clear it.");
    }
    if (one.kind() != Emergency.Kind.ALERT
        && board.view(Topic.GROUPS.item(one.target())).isEmpty()) {
      throw new Problem(
          409,
          "A private call's emergency is for its parties to cancel. It also ends with the call.");
    }
    // Whoever cancels it has seen it, even if the cancellation fails.
    emergencies.acknowledge(one, ask.token().name());
    return one.kind() == Emergency.Kind.ALERT
        ? controls.cancelAlert(one.target(), Objects.requireNonNull(one.user()))
        : controls.cancelEmergency(one.target());
  }
}
