package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Sends MESSAGEs to peers. Each procedure has its own, so that none can crowd another out. */
final class Outbox {
  /** The bound that suits a procedure which sends to one user at a time. */
  static final int USUAL_IN_FLIGHT = 1_000;

  private final Endpoint endpoint;
  private final Peers peers;
  private final int maxInFlight;
  private int inFlight;

  Outbox(Endpoint endpoint, Peers peers, int maxInFlight) {
    this.endpoint = endpoint;
    this.peers = peers;
    this.maxInFlight = maxInFlight;
  }

  boolean isFull() {
    return inFlight >= maxInFlight;
  }

  /**
   * Sends to the controlling function of the system that has this group or user.
   *
   * @param outcome always told, perhaps at once: why it was not accepted, or nothing if it was
   */
  void toControlling(McpttId about, List<BodyPart> parts, Consumer<Optional<Refusal>> outcome) {
    if (!toClients(about, client -> parts, answer -> outcome.accept(refusalIn(answer)))) {
      toControlling(about.domain(), parts, outcome);
    }
  }

  void toControlling(String domain, List<BodyPart> parts, Consumer<Optional<Refusal>> outcome) {
    route(domain, McpttPeer::controlling, parts, outcome);
  }

  /** The same, to the participating function that serves this user. */
  void toParticipating(McpttId user, List<BodyPart> parts, Consumer<Optional<Refusal>> outcome) {
    if (!toClients(user, client -> parts, answer -> outcome.accept(refusalIn(answer)))) {
      route(user.domain(), McpttPeer::participating, parts, outcome);
    }
  }

  /**
   * Sends to every client that a user has here. False, with nothing sent, if there is none or no
   * room.
   *
   * @param outcome gets the first success, or else the last failure
   */
  boolean toClients(
      McpttId user, Function<Peer, List<BodyPart>> parts, Consumer<Optional<SipResponse>> outcome) {
    List<Peer> clients = peers.clientsOf(user, null);
    if (clients.isEmpty() || isFull()) {
      return false;
    }
    List<Peer> awaited = new ArrayList<>(clients);
    for (Peer client : clients) {
      send(
          client,
          hop -> message(user.toString(), parts.apply(client)),
          answer -> {
            if (awaited.remove(client) && (awaited.isEmpty() || refusalIn(answer).isEmpty())) {
              awaited.clear();
              outcome.accept(answer);
            }
          });
    }
    return true;
  }

  private void route(
      String domain,
      Function<McpttPeer, String> function,
      List<BodyPart> parts,
      Consumer<Optional<Refusal>> outcome) {
    Peer peer = peers.serving(domain).or(() -> peers.ues.sending(domain, parts)).orElse(null);
    if (peer == null || isFull()) {
      endpoint.meters.dropped(peer == null ? "no_route" : "too_many_messages");
      outcome.accept(Optional.of(peer == null ? Refusal.UNREACHABLE : Refusal.NO_RESOURCES));
      return;
    }
    String psi = function.apply(peer.settings());
    send(peer, hop -> message(psi, parts), answer -> outcome.accept(refusalIn(answer)));
  }

  /** For one who needs other headers, or the response itself, and has asked {@link #isFull}. */
  void send(Peer peer, Delivery.Request request, Consumer<Optional<SipResponse>> outcome) {
    inFlight++;
    new Delivery(
            endpoint,
            peer,
            request,
            answer -> {
              inFlight--;
              outcome.accept(answer);
            })
        .start();
  }

  SipRequest message(String psi, List<BodyPart> parts) {
    return Headers.acceptContact(endpoint.serviceRequest("MESSAGE", psi))
        .body(parts.size() == 1 ? parts.get(0) : Multipart.join(parts));
  }

  private static Optional<Refusal> refusalIn(Optional<SipResponse> answer) {
    return answer.isEmpty()
        ? Optional.of(Refusal.UNREACHABLE)
        : answer.filter(response -> !response.isSuccess()).map(Refusals::ofUser);
  }
}
