package iwf.server.calls;

import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.lmr.api.VoiceFrame;
import iwf.server.control.Audio;
import iwf.server.control.RefusedAction;
import iwf.server.control.RefusedAction.Kind;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What an operator does to calls, emergencies and forwarding: see {@link
 * iwf.server.control.Controls}.
 */
public final class Interventions implements Audio {
  private final Edges edges;
  private final Directory directory;
  private final HostedGroups groups;
  private final HostedDesk desk;
  private final HostedExchange exchange;

  Interventions(Edges edges, HostedGroups groups, HostedDesk desk, HostedExchange exchange) {
    this.edges = edges;
    this.directory = edges.settings().directory();
    this.groups = groups;
    this.desk = desk;
    this.exchange = exchange;
  }

  public CompletionStage<Void> endCall(McpttId target) {
    return groups.find(target).isPresent()
        ? inGroup(target, (group, context) -> group.abort())
        : exchange
            .endCallOf(target)
            .thenAccept(
                ended -> require(ended, target + " is no group, and is in no private call."));
  }

  public CompletionStage<Void> unkey(McpttId id) {
    return inGroup(id, (group, context) -> group.cutOff());
  }

  public CompletionStage<Void> cancelEmergency(McpttId id) {
    return inGroup(
        id,
        (group, context) -> {
          require(!context.condition().isNormal(), id + " is in no emergency or imminent peril.");
          group.cancelUrgency(directory.operator());
        });
  }

  public CompletionStage<Void> cancelAlert(McpttId target, McpttId user) {
    return desk.cancelAlert(target, user)
        .thenAccept(stood -> require(stood, user + " has no alert to " + target + "."));
  }

  public CompletionStage<ForwardingRule> forwarding(McpttId user) {
    return hasRule(user) ? exchange.ruleOf(user) : CompletableFuture.failedStage(hasNoRule(user));
  }

  public CompletionStage<ForwardingRule> setForwarding(McpttId user, Notice.SetForwarding change) {
    if (!hasRule(user)) {
      return CompletableFuture.failedStage(hasNoRule(user));
    }
    CompletableFuture<ForwardingRule> result = new CompletableFuture<>();
    exchange.changeRule(
        user,
        change,
        result::complete,
        why ->
            result.completeExceptionally(
                why == Refusal.NO_RESOURCES
                    ? new RefusedAction(
                        Kind.FAILED, "The rule could not be stored. The log says why.")
                    : new RefusedAction(Kind.INVALID, "Name another user to forward to.")));
    return result;
  }

  /** An MCPTT system keeps its own users' rules. */
  private boolean hasRule(McpttId user) {
    return !directory.radiosOf(user).isEmpty()
        || (directory.user(user).isPresent()
            && (directory.isOurs(user) || directory.mayBeClient(user)));
  }

  private static RefusedAction hasNoRule(McpttId user) {
    return new RefusedAction(Kind.UNKNOWN, user + " is not a radio or a client of this gateway.");
  }

  @Override
  public Runnable listen(McpttId id, Consumer<VoiceFrame> listener) {
    Monitors.Ear ear = edges.monitors().listen(id, listener);
    groups
        .find(id)
        .ifPresent(
            hosted ->
                hosted.post(
                    group ->
                        group
                            .radios()
                            .speaking()
                            .ifPresent(talk -> ear.join(edges.relayOn(hosted.loop()), talk))));
    return ear::close;
  }

  @Override
  public Microphone talk(McpttId id, Events events) {
    return new ConsoleTalk(groups.find(id).orElseThrow(() -> notHere(id)), edges, events);
  }

  private CompletionStage<Void> inGroup(McpttId id, BiConsumer<Group, GroupContext> action) {
    HostedGroup<?> hosted = groups.find(id).orElse(null);
    if (hosted == null) {
      return CompletableFuture.failedStage(notHere(id));
    }
    return hosted
        .ask(
            group -> {
              action.accept(group, hosted.context());
              return group;
            })
        .thenAccept(done -> {});
  }

  private RefusedAction notHere(McpttId id) {
    return directory.group(id).isPresent()
        ? new RefusedAction(
            Kind.CONFLICT, "Another node of the cluster has " + id + ". Ask that one.")
        : RefusedAction.noGroup(id);
  }

  private static void require(boolean exists, String otherwise) {
    if (!exists) {
      throw new RefusedAction(Kind.UNKNOWN, otherwise);
    }
  }
}
