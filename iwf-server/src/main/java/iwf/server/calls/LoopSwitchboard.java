package iwf.server.calls;

import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Urgency;
import iwf.server.meters.Meters;
import iwf.server.meters.Sighting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each request from signalling's threads to the loop that owns its group. */
public final class LoopSwitchboard implements Switchboard {
  private final HostedGroups groups;
  private final HostedExchange privateCalls;
  private final HostedDesk desk;
  private final BooleanSupplier draining;
  private final Meters meters;
  private final Map<String, AtomicInteger> links = new HashMap<>();

  public LoopSwitchboard(
      HostedGroups groups,
      HostedExchange privateCalls,
      HostedDesk desk,
      List<String> servers,
      BooleanSupplier draining,
      Meters meters) {
    this.draining = draining;
    this.privateCalls = privateCalls;
    this.desk = desk;
    this.meters = meters;
    this.groups = groups;
    servers.forEach(server -> links.put(server, meters.serverLink(server)));
  }

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    HostedGroup<?> hosted = groups.route(invitation).orElse(null);
    boolean urgent = invitation.indicators().declared() != Urgency.NORMAL;
    if (hosted == null || ((hosted.loop().isOverloaded() || draining.getAsBoolean()) && !urgent)) {
      dialog.refuse(hosted == null ? whyUnrouted(invitation) : Refusal.NO_RESOURCES);
      return DialogEvents.IGNORED;
    }
    StoredFirst stored = new StoredFirst(hosted.loop(), desk);
    LoopDialogEvents events = stored.events();
    Dialog.Incoming answer = urgent && !invitation.fromFocus() ? stored.hold(dialog) : dialog;
    hosted.post(group -> events.deliverTo(group.invited(invitation, offer, answer)));
    return events;
  }

  /** Without isfocus, an invitation to one of our groups reads like a call from its function. */
  private Refusal whyUnrouted(Invitation invitation) {
    Constituent from = invitation.constituent();
    return !invitation.fromFocus()
            && from != null
            && from.isFunction()
            && groups.find(from.group()).isPresent()
        ? Refusal.NOT_FROM_FOCUS
        : Refusal.UNKNOWN_GROUP;
  }

  @Override
  public void publish(
      McpttId group,
      McpttId user,
      @Nullable Set<String> clients,
      @Nullable String publicationId,
      Reply reply) {
    ask(
        group,
        reply,
        Refusal.UNKNOWN_GROUP,
        control -> control.affiliations().publish(user, clients, publicationId, reply));
  }

  /** Never refused for overload: nobody would ask again. */
  @Override
  public void affiliate(
      McpttId group, McpttId user, String clientId, boolean affiliated, Reply reply) {
    groups.control(
        group, control -> control.affiliations().affiliate(user, clientId, affiliated, reply));
  }

  @Override
  public void clientArrived(McpttId user) {
    desk.reachable(user.domain());
  }

  @Override
  public void watch(McpttId group, McpttId user, Watcher watcher, Reply reply) {
    ask(
        group,
        reply,
        Refusal.UNKNOWN_GROUP,
        control -> control.affiliations().watch(user, watcher, reply));
  }

  @Override
  public void unwatch(McpttId group, McpttId user, Watcher watcher) {
    groups.control(group, control -> control.affiliations().unwatch(user, watcher));
  }

  @Override
  public void observe(
      McpttId group, @Nullable String session, McpttId user, Observer observer, Reply reply) {
    ask(
        group,
        reply,
        Refusal.NO_SUCH_CALL,
        control -> control.observe(session, user, observer, reply));
  }

  @Override
  public void unobserve(McpttId group, Observer observer) {
    groups.control(group, control -> control.unobserve(observer));
  }

  @Override
  public void serverChanged(String server, boolean up) {
    Objects.requireNonNull(links.get(server)).set(up ? 1 : 0);
    meters.show(new Sighting.ServerLink(server, up));
    privateCalls.serverChanged();
    if (up) {
      desk.serverUp(server);
    }
    groups.serverChanged(server, up);
  }

  private void ask(McpttId group, Reply reply, Refusal notOurs, Consumer<Group.Control> request) {
    HostedGroup<?> hosted = groups.find(group).orElse(null);
    if (hosted == null || hosted.loop().isOverloaded()) {
      reply.refuse(hosted == null ? notOurs : Refusal.NO_RESOURCES);
    } else {
      hosted.post(core -> core.control().ifPresentOrElse(request, () -> reply.refuse(notOurs)));
    }
  }
}
