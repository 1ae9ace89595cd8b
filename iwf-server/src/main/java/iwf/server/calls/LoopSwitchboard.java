package iwf.server.calls;

import iwf.core.affiliation.Affiliations;
import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.server.meters.Meters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each request from signalling's threads to the loop that owns its group. */
public final class LoopSwitchboard implements Switchboard {

  private final Map<McpttId, HostedGroup> groups;
  private final HostedExchange privateCalls;
  private final Map<String, AtomicInteger> links = new HashMap<>();

  public LoopSwitchboard(
      Map<McpttId, HostedGroup> groups,
      HostedExchange privateCalls,
      List<String> servers,
      Meters meters) {
    this.privateCalls = privateCalls;
    this.groups = Map.copyOf(groups);
    servers.forEach(server -> links.put(server, meters.serverLink(server)));
  }

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    HostedGroup hosted = admit(invitation.group(), dialog::refuse);
    if (hosted == null) {
      return DialogEvents.IGNORED;
    }
    LoopDialogEvents events = new LoopDialogEvents(hosted.executor());
    hosted.post(group -> events.deliverTo(group.invited(invitation, offer, dialog)));
    return events;
  }

  @Override
  public void publish(
      McpttId group,
      McpttId user,
      @Nullable Set<String> clients,
      @Nullable String publicationId,
      Reply reply) {
    ask(group, reply, affiliations -> affiliations.publish(user, clients, publicationId, reply));
  }

  @Override
  public void watch(McpttId group, McpttId user, Watcher watcher, Reply reply) {
    ask(group, reply, affiliations -> affiliations.watch(user, watcher, reply));
  }

  @Override
  public void unwatch(McpttId group, McpttId user, Watcher watcher) {
    HostedGroup hosted = groups.get(group);
    if (hosted != null) {
      hosted.post(core -> core.affiliations().ifPresent(all -> all.unwatch(user, watcher)));
    }
  }

  @Override
  public void serverChanged(String server, boolean up) {
    Objects.requireNonNull(links.get(server)).set(up ? 1 : 0);
    privateCalls.serverChanged();
    if (up) {

      groups.values().forEach(hosted -> hosted.post(group -> group.serverUp(server)));
    } else {

      groups.values().forEach(hosted -> hosted.post(group -> group.serverDown(server)));
    }
  }

  private void ask(McpttId group, Reply reply, Consumer<Affiliations> request) {
    HostedGroup hosted = admit(group, reply::refuse);
    if (hosted != null) {
      hosted.post(
          core ->
              core.affiliations()
                  .ifPresentOrElse(request, () -> reply.refuse(Refusal.UNKNOWN_GROUP)));
    }
  }

  private @Nullable HostedGroup admit(McpttId group, Consumer<Refusal> refuse) {
    HostedGroup hosted = groups.get(group);
    if (hosted == null || hosted.isOverloaded()) {
      refuse.accept(hosted == null ? Refusal.UNKNOWN_GROUP : Refusal.NO_RESOURCES);
      return null;
    }
    return hosted;
  }
}
