package iwf.sip.mcptt;

import iwf.sip.stack.Hop;
import iwf.sip.stack.Loop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import iwf.sip.stack.SipUser;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The stack's user: it holds the procedures, and gives each new request to the right one. */
final class Procedures implements SipUser {
  private static final Pattern URGENT = Pattern.compile("(emergency|imminentperil|alert)-ind");

  final Endpoint endpoint;
  final Peers peers;
  final Legs legs;
  final OwnAffiliations affiliations;
  final Messages messages;
  private final Publications publications;
  private final Notifiers notifiers;
  private final Conferences conferences;
  private final int dscp;

  /** Binds. The stack calls nothing here until it is started. */
  Procedures(SignallingSettings settings, SignallingMeters meters, Loop loop, HostNames names)
      throws IOException {
    this.dscp = settings.dscp();
    SipStack stack = SipStack.open("mcptt", settings.listen(), settings.tls(), loop, this);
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
  void close(boolean handingOver) {
    peers.stopProbing();
    legs.close();
    if (!handingOver) {
      affiliations.close();
    }
    notifiers.close();
    conferences.close();
    if (!handingOver) {
      peers.ues.close();
    }
    peers.served().ifPresent(ClientRequests::close);
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    try {

      if (!request.uri().isSip()) {
        throw new Rejection(416, "unsupported_scheme", "");
      }
      Headers.checkRequire(request);
      Peer peer = senderOf(transaction).orElse(null);
      if (peer == null || !transaction.openWith(peer.envelope)) {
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

  /** A peer whose probes failed would send us no emergency. Encryption leaves these names clear. */
  @Override
  public boolean seemsUrgent(SipRequest request) {
    return request.method().equals("OPTIONS") || URGENT.matcher(request.bodyText()).find();
  }

  /** Empty if the request was a client's own business with us, and has been dealt with. */
  private Optional<Peer> senderOf(ServerTransaction transaction) throws Rejection {
    Optional<Peer> server = peers.sender(transaction.request(), transaction.source());
    ClientRequests served = peers.served().orElse(null);
    Hosts core =
        served == null
            ? null
            : served.coreOf(transaction, server.map(one -> one.hosts).orElse(null)).orElse(null);
    if (served != null && core != null) {
      return served.receive(core, transaction);
    } else if (server.isEmpty()) {
      throw new Rejection(403, "unknown_host", "");
    }
    return server.map(system -> peers.ues.receiving(system, transaction.request()));
  }

  @Override
  public boolean admits(InetAddress host) {
    return peers.admit(host);
  }

  @Override
  public boolean needsTls(InetAddress host) {
    return peers.needTls(host);
  }

  @Override
  public Set<String> tlsNames(InetAddress host) {
    return peers.tlsNames(host);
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

  /** A stranger must not be able to crowd calls out of the records. */
  @Override
  public void passed(boolean sent, Hop local, Hop remote, byte[] octets) {
    if (peers.admit(remote.host())) {
      endpoint.meters.tap().message(sent, local, remote, octets);
    }
  }

  @Override
  public int dscp() {
    return dscp;
  }
}
