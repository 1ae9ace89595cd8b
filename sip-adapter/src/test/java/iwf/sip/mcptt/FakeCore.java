package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.core.signalling.Switchboard;
import iwf.sip.script.Events;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Records what signalling tells the core, and leaves every answer to the test. */
final class FakeCore
    implements Switchboard,
        PrivateSwitchboard,
        PrivateSignalling.Events,
        AffiliationEvents,
        SignallingMeters {
  volatile boolean affiliationWatched;

  record Invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {}

  record Published(
      McpttId group, McpttId user, Set<String> clients, String id, Switchboard.Reply reply) {}

  record Watched(Watcher watcher, Switchboard.Reply reply) {}

  record Called(PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {}

  record Received(Notice notice, PrivateSwitchboard.Reply reply) {}

  record Asked(Change change, Change.Reply reply) {}

  record Observed(String interest, Observer observer, Switchboard.Reply reply) {}

  final Events<Observed> observed = new Events<>();
  final Events<Observer> unobserved = new Events<>();
  final Events<Asked> changes = new Events<>();
  final Events<Report> reports = new Events<>();
  final Events<Called> called = new Events<>();
  final Events<Received> received = new Events<>();
  final Events<Invited> invited = new Events<>();
  final Events<Published> published = new Events<>();
  final Events<Watched> watched = new Events<>();
  final Events<Watcher> unwatched = new Events<>();
  final Events<RemoteMedia> media = new Events<>();
  final Events<String> servers = new Events<>();
  final Events<String> events = new Events<>();
  final Events<String> counted = new Events<>();

  /** The clients of each group and user, for a gateway that serves them. */
  final Map<List<McpttId>, Set<String>> members = new ConcurrentHashMap<>();

  boolean keepsMembers;
  private final Map<List<McpttId>, Watcher> watchers = new HashMap<>();

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    invited.add(new Invited(invitation, offer, dialog));
    return this;
  }

  @Override
  public DialogEvents called(
      PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    called.add(new Called(invitation, offer, dialog));
    return this;
  }

  @Override
  public void received(Notice notice, PrivateSwitchboard.Reply reply) {
    received.add(new Received(notice, reply));
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    changes.add(new Asked(change, reply));
  }

  @Override
  public void changeAnswered(Refusal refusal) {
    events.add(refusal == null ? "change accepted" : "change refused " + refusal);
  }

  @Override
  public void reported(Report report) {
    reports.add(report);
  }

  @Override
  public void awaitsRequired() {
    events.add("awaits required");
  }

  @Override
  public void observe(
      McpttId group, String session, McpttId user, Observer observer, Switchboard.Reply reply) {
    observed.add(new Observed(group + " " + session + " " + user, observer, reply));
  }

  @Override
  public void unobserve(McpttId group, Observer observer) {
    unobserved.add(observer);
  }

  @Override
  public void ringing() {
    events.add("ringing");
  }

  @Override
  public void wantsOtherTerms(Set<Axis> axes) {
    events.add("wants " + axes);
  }

  @Override
  public void publish(
      McpttId group, McpttId user, Set<String> clients, String id, Switchboard.Reply reply) {
    published.add(new Published(group, user, clients, id, reply));
  }

  @Override
  public void affiliate(
      McpttId group, McpttId user, String client, boolean affiliated, Switchboard.Reply reply) {
    Set<String> clients = new HashSet<>(members.getOrDefault(List.of(group, user), Set.of()));
    if (affiliated ? clients.add(client) : clients.remove(client)) {
      members.put(List.of(group, user), clients);
      Optional.ofNullable(watchers.get(List.of(group, user)))
          .ifPresent(one -> one.notify(clients, null));
    }
    reply.accept();
  }

  @Override
  public void watch(McpttId group, McpttId user, Watcher watcher, Switchboard.Reply reply) {
    if (keepsMembers) {
      watchers.put(List.of(group, user), watcher);
      watcher.notify(members.getOrDefault(List.of(group, user), Set.of()), null);
    }
    watched.add(new Watched(watcher, reply));
  }

  @Override
  public void unwatch(McpttId group, McpttId user, Watcher watcher) {
    unwatched.add(watcher);
  }

  @Override
  public void serverChanged(String server, boolean up) {
    servers.add(server + (up ? " up" : " down"));
  }

  @Override
  public void accepted(RemoteMedia answer) {
    media.add(answer);
    events.add("accepted");
  }

  @Override
  public void refused(Refusal refusal) {
    events.add("refused " + refusal);
  }

  @Override
  public void refused(String method, int status, String reason) {
    if (!method.equals("INFO")) {
      counted.add(method + " " + status + " " + reason);
    }
  }

  @Override
  public void mediaChanged(RemoteMedia changed) {
    media.add(changed);
    events.add("changed");
  }

  @Override
  public void ended() {
    events.add("ended");
  }

  @Override
  public void affiliated() {
    affiliationWatched = false;
    events.add("affiliated");
  }

  @Override
  public void watched() {
    affiliationWatched = true;
  }

  @Override
  public void notAffiliated(Refusal refusal) {
    events.add("not affiliated " + refusal);
  }

  @Override
  public void dropped(String reason) {
    counted.add(reason);
  }
}
