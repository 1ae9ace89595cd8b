package iwf.sip.mcptt;

import iwf.core.alert.AlertSignalling;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.remote.RemoteSignalling;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import iwf.core.signalling.Signalling;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.core.signalling.Switchboard;
import iwf.schemas.Bodies;
import iwf.security.Keyring;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.Siblings;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * SIP towards MCPTT systems, in the participating and the controlling role. Any thread may call any
 * method, and only {@link #open} blocks. All events come from one thread of its own, in order.
 */
public final class McpttSignalling implements Signalling, PrivateSignalling {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(1);

  /** A leg that has no route. It is never established. */
  private static final Dialog NOWHERE =
      new Dialog() {
        @Override
        public void hangUp() {}

        @Override
        public void verify() {}

        @Override
        public void change(Change change) {}
      };

  private final Loop loop;
  private final Runnable stopLoop;
  private final Procedures procedures;
  private final Endpoint endpoint;
  private volatile boolean standby;
  private volatile boolean handingOver;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  McpttSignalling(
      SignallingSettings settings,
      SignallingMeters meters,
      Loop loop,
      Runnable stopLoop,
      HostNames names)
      throws IOException {
    this.loop = loop;
    this.stopLoop = stopLoop;
    this.procedures = new Procedures(settings, meters, loop, names);
    this.endpoint = procedures.endpoint;
    procedures.peers.lookUpNames();
  }

  /**
   * Binds, looks the peers' names up, and sets up XML and the parser.
   *
   * @throws IOException naming the address that could not be bound
   */
  public static McpttSignalling open(SignallingSettings settings, SignallingMeters meters)
      throws IOException {
    Bodies.warmUp();
    if (settings.keyring() != Keyring.EMPTY
        || settings.peers().stream().anyMatch(peer -> peer.policy().spk() != null)) {
      XmlProtection.warmUp();
    }
    SignallingThread thread = new SignallingThread();
    HostNames names = new HostNames(InetAddress::getAllByName);
    return new McpttSignalling(settings, meters, thread, thread::shutdown, names);
  }

  /** Runs a task on the signalling thread, to set that thread up. */
  public void onItsThread(Runnable task) {
    loop.execute(task);
  }

  /** Before {@link #start}. Without it, MESSAGEs about alerts are refused. */
  public void serveAlerts(AlertSwitchboard switchboard) {
    loop.execute(() -> procedures.messages.alerts.connect(switchboard));
  }

  /** Before {@link #start}. Without it, no group call has a key. */
  public void useGroupKeys(GroupKeys keys) {
    loop.execute(() -> endpoint.groupKeys = keys);
  }

  /** Before {@link #start}. Without it, only servers are served. */
  public void serveClients(ClientSettings settings) {
    procedures.peers.serve(endpoint, settings);
  }

  @Override
  public ServedClients clients() {
    return procedures.peers.clients();
  }

  /** The clients that are authorised. */
  public int clientCount() {
    return procedures.peers.served().map(served -> served.clients.count()).orElse(0);
  }

  /** Sends the MESSAGEs of alerts. */
  public AlertSignalling alerts() {
    return (message, answer) ->
        loop.execute(() -> procedures.messages.alerts.send(message, answer));
  }

  /** Begins to serve requests and to probe the peers. Call it once. */
  public void start(Switchboard switchboard, PrivateSwitchboard privateSwitchboard) {
    loop.execute(
        () -> {
          endpoint.connect(switchboard, privateSwitchboard);
          procedures.peers.served().ifPresent(ClientRequests::refreshNames);
          if (!standby) {
            attachNow();
          }
          endpoint.stack.start();
          procedures.peers.startProbing();
        });
  }

  /** After {@link #start}: restores the clients' bindings, and registers as any gateway UE. */
  public void attach() {
    loop.execute(this::attachNow);
  }

  private void attachNow() {
    procedures.peers.served().ifPresent(served -> served.clients.restore());
    procedures.peers.ues.start();
  }

  /** Before {@link #start}, which then leaves {@link #attach} to the caller. */
  public SipStack standBy(Siblings siblings) {
    standby = true;
    loop.execute(() -> endpoint.stack.shareWith(siblings));
    return endpoint.stack;
  }

  /** On the signalling thread: whom a request is about. */
  public List<McpttId> mentionsIn(SipRequest request, Hop source) {
    return Mentions.in(request, procedures.peers.sender(request, source));
  }

  /** Before the calls are stopped. Our affiliations are left for another node to carry on. */
  public void handOver() {
    handingOver = true;
  }

  /**
   * Sends what is queued, ends any leg or subscription that is left, waits up to a second for the
   * answers, and closes. Once it has closed, commands are ignored.
   */
  public CompletionStage<Void> stop() {
    loop.execute(
        () -> {
          try {
            procedures.close(handingOver);
          } finally {
            var unused = endpoint.stack.stop(STOP_PATIENCE).thenRun(this::closed);
          }
        });
    return stopped;
  }

  private void closed() {
    stopLoop.run();
    stopped.complete(null);
  }

  public RemoteSignalling remoteRequests() {
    return procedures.messages.remote;
  }

  public RegroupSignalling regroups() {
    return procedures.messages.regroups;
  }

  /** Call it before {@link #start}. Without it, these kinds of MESSAGE are refused. */
  public void serve(RemoteSwitchboard remoteRequests, RegroupSwitchboard regroups) {
    loop.execute(
        () -> {
          procedures.messages.remote.connect(remoteRequests);
          procedures.messages.regroups.connect(regroups);
        });
  }

  /** The call legs that are being set up or are in progress. Subscriptions are not counted. */
  public int dialogCount() {
    return procedures.legs.count();
  }

  /** The listening addresses, in the settings' order, with their real ports. */
  public List<Hop> bound() {
    return endpoint.stack.bound();
  }

  @Override
  public Dialog invite(Invitation invitation, LocalMedia offer, DialogEvents events) {
    List<Peer> clients =
        procedures.peers.clientsOf(Invitations.destination(invitation), invitation.group());
    if (!clients.isEmpty()) {
      return fork(
          clients,
          events,
          (peer, branch) ->
              new OutgoingGroupLeg(endpoint, procedures.legs, peer, invitation, offer, branch));
    }
    return place(
        Invitations.destination(invitation),
        invitation.fromFocus() ? null : invitation.caller(),
        events,
        peer -> new OutgoingGroupLeg(endpoint, procedures.legs, peer, invitation, offer, events));
  }

  @Override
  public Dialog call(Request request, LocalMedia offer, Events events) {
    List<Peer> clients = procedures.peers.clientsOf(request.callee(), null);
    if (!clients.isEmpty()) {
      return fork(
          clients,
          events,
          (peer, branch) ->
              new OutgoingPrivateLeg(endpoint, procedures.legs, peer, request, offer, branch));
    }
    return place(
        request.callee(),
        request.caller(),
        events,
        peer -> new OutgoingPrivateLeg(endpoint, procedures.legs, peer, request, offer, events));
  }

  /** The caller is null if only a server could place this call. */
  private Dialog place(
      McpttId destination,
      @Nullable McpttId caller,
      DialogEvents events,
      Function<Peer, OutgoingLeg> legTo) {
    Peer peer =
        Optional.ofNullable(caller)
            .flatMap(ours -> procedures.peers.ues.calling(destination, ours))
            .or(() -> procedures.peers.serving(destination))
            .orElse(null);
    if (peer == null) {
      endpoint.meters.dropped("no_route");
      loop.execute(() -> events.refused(Refusal.UNREACHABLE));
      return NOWHERE;
    }
    OutgoingLeg leg = legTo.apply(peer);
    loop.execute(leg::start);
    return leg;
  }

  private Dialog fork(
      List<Peer> clients, DialogEvents events, BiFunction<Peer, Events, OutgoingLeg> legTo) {
    Fork fork = new Fork(loop, clients, events, legTo);
    loop.execute(fork::start);
    return fork;
  }

  @Override
  public void send(Notice notice, Consumer<Refusal> failed) {
    loop.execute(() -> procedures.messages.notices.send(notice, failed));
  }

  @Override
  public void affiliate(McpttId group, McpttId user, String clientId, AffiliationEvents events) {
    Membership membership = new Membership(group, user);
    loop.execute(() -> procedures.affiliations.affiliate(membership, clientId, events));
  }

  /** A user of ours has one client, so the whole of its affiliation to the group ends. */
  @Override
  public void deaffiliate(McpttId group, McpttId user, String clientId) {
    if (!handingOver) {
      loop.execute(() -> procedures.affiliations.deaffiliate(new Membership(group, user)));
    }
  }
}
