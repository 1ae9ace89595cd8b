package iwf.sip.mcptt;

import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetAddress;

/** The stack's user: it holds the procedures, and gives each new request to the right one. */
final class Procedures implements SipUser {
  final Endpoint endpoint;
  final Peers peers;
  final Legs legs;
  final OwnAffiliations affiliations;
  final Messages messages;
  private final Publications publications;
  private final Notifiers notifiers;
  private final Conferences conferences;

  /** Binds. The stack calls nothing here until it is started. */
  Procedures(SignallingSettings settings, SignallingMeters meters, Loop loop, HostNames names)
      throws IOException {
    SipStack stack = SipStack.open("mcptt", settings.listen(), loop, this);
    this.endpoint = new Endpoint(settings, stack, loop, names, meters);
    this.peers = new Peers(endpoint);
    this.legs = new Legs(endpoint);
    this.affiliations = new OwnAffiliations(endpoint, peers);
    this.messages = new Messages(endpoint, peers);
    this.publications = new Publications(endpoint);
    this.notifiers = new Notifiers(endpoint);
    this.conferences = new Conferences(endpoint, legs);
  }

  /** Ends whatever the core has left, so that no peer keeps state for us. */
  void close() {
    peers.stopProbing();
    legs.close();
    affiliations.close();
    notifiers.close();
    conferences.close();
    peers.ues.close();
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    try {
      Peer peer =
          peers
              .sender(request, transaction.source())
              .map(system -> peers.ues.receiving(system, request))
              .orElseThrow(() -> new Rejection(403, "unknown_host", ""));
      if (!request.uri().isSip()) {
        throw new Rejection(416, "unsupported_scheme", "");
      }
      Headers.checkRequire(request);
      if (!transaction.openWith(peer.envelope)) {
        return;
      }
      switch (request.method()) {
        case "INVITE" -> IncomingLeg.receive(endpoint, legs, peer, transaction);
        case "MESSAGE" -> messages.receive(peer, transaction);
        case "PUBLISH" -> publications.receive(transaction);
        case "SUBSCRIBE" -> {
          if (Headers.hasEvent(request, Conferences.EVENT)) {
            conferences.receive(peer, transaction);
          } else {
            notifiers.receive(peer, transaction);
          }
        }
        case "OPTIONS" -> transaction.send(Headers.capabilities(transaction));
        case "BYE", "UPDATE", "INFO", "NOTIFY" -> transaction.refuse(481, "unknown_dialog");
        default -> throw Headers.notAllowed();
      }
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
    }
  }

  @Override
  public boolean admits(InetAddress host) {
    return peers.admit(host);
  }

  @Override
  public String sentBy(Hop local, Hop remote) {
    return endpoint.advertise(peers.policyAt(remote), local).hostPort();
  }

  @Override
  public void heard(SipRequest request, Hop source) {
    peers
        .sender(request, source)
        .ifPresent(p -> p.hosts.nearest(source, request.viaPort()).heard());
  }

  @Override
  public void refused(String method, int status, String reason) {
    endpoint.meters.refused(method, status, reason);
  }

  @Override
  public void dropped(String reason) {
    endpoint.meters.dropped(reason);
  }
}
