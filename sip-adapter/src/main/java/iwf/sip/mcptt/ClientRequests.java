package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells our clients' requests from servers', finds their bindings, and deals with TS 24.379 7.3.
 */
final class ClientRequests {
  private static final Duration LOOK_UP_AGAIN = Duration.ofSeconds(30);

  final Cores cores;
  final Clients clients;
  private final Endpoint endpoint;
  private final Authoriser authoriser;
  private final Registrar registrar;
  private final SettingsPublications publications;
  private Timer lookUp = Timer.NONE;

  ClientRequests(Endpoint endpoint, ClientSettings settings, Predicate<String> hasServer) {
    this.endpoint = endpoint;
    this.cores = new Cores(endpoint, settings.cores());
    this.clients = new Clients(endpoint, settings, cores, hasServer);
    this.authoriser = new Authoriser(endpoint, clients);
    this.registrar = new Registrar(clients, authoriser);
    this.publications = new SettingsPublications(endpoint, clients, authoriser, registrar);
  }

  void refreshNames() {
    cores.all().forEach(Hosts::refreshNames);
    lookUp = endpoint.loop.schedule(LOOK_UP_AGAIN, this::refreshNames);
  }

  void close() {
    lookUp.cancel();
    authoriser.close();
    clients.close();
  }

  /**
   * The core that passed on a client's request; empty if it is a server's.
   *
   * @param server one that has the same host, since a SIP core may stand before both
   */
  Optional<Hosts> coreOf(ServerTransaction transaction, @Nullable Hosts server) {
    SipRequest request = transaction.request();
    return cores
        .sender(transaction)
        .filter(
            core ->
                server == null
                    || request.method().equals("REGISTER")
                    || Headers.hasEvent(request, SettingsPublications.EVENT)
                    || (Cores.hasPortOf(core, transaction) && !Cores.hasPortOf(server, transaction))
                    || (senderOf(request).isPresent()
                        && (Cores.hasPortOf(core, transaction)
                            || !Cores.hasPortOf(server, transaction))));
  }

  /** Gives the client if the request is for the procedures that servers use too. */
  Optional<Peer> receive(Hosts core, ServerTransaction transaction) throws Rejection {
    SipRequest request = transaction.request();
    String method = request.method();
    if (method.equals("OPTIONS")) {
      transaction.send(Headers.capabilities(transaction));
    } else if (method.equals("REGISTER")) {
      registrar.receive(core, transaction);
    } else if (method.equals("PUBLISH") && Headers.hasEvent(request, SettingsPublications.EVENT)) {
      publications.receive(core, transaction, senderOf(request).orElse(null));
    } else {
      Client client = senderOf(request).orElseThrow(() -> Refusals.ofCall(Refusal.UNKNOWN_USER));
      boolean subscribes =
          method.equals("SUBSCRIBE") && !Headers.hasEvent(request, Conferences.EVENT);
      if (!subscribes && !method.equals("PUBLISH")) {
        return Optional.of(client.peer);
      } else if (transaction.openWith(client.peer.envelope)) {
        clients.affiliations.receive(client, transaction);
      }
    }
    return Optional.empty();
  }

  private Optional<Client> senderOf(SipRequest request) {
    List<Client> bound =
        Cores.assertedIn(request).stream().flatMap(id -> clients.at(id).stream()).toList();
    return bound.size() < 2
        ? bound.stream().findFirst()
        : bound.stream().min(Comparator.comparingInt(one -> -likeness(one.binding, request)));
  }

  /**
   * Devices may share a public user identity. The body cannot be decrypted before its sender is
   * known, but it names the client or the key.
   */
  private static int likeness(Binding binding, SipRequest request) {
    String tag = binding.settings() == null ? null : binding.settings().tag();
    String body = request.bodyText();
    boolean named =
        body.contains(binding.clientId())
            || ClientKey.of(binding).filter(key -> body.contains(key.name())).isPresent()
            || request.header("SIP-If-Match").filter(given -> given.equals(tag)).isPresent();
    return (named ? 2 : 0) + (binding.access().origin().equals(Cores.originOf(request)) ? 1 : 0);
  }
}
