package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipResponse;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The controlling function's part in a MESSAGE from one user to another (TS 24.379 11.1.9.4). */
final class Relay {
  private final Endpoint endpoint;
  private final Peers peers;
  private final Outbox outbox;

  Relay(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.peers = peers;
    this.outbox = new Outbox(endpoint, peers, Outbox.USUAL_IN_FLIGHT);
  }

  /** Steps 1 to 3. A MESSAGE that names a user of ours, and has no list, is past them. */
  McpttId recipientOf(IncomingMessage message) throws Rejection {
    if (!message.contents.hasResourceList()) {
      Optional<McpttId> ours = message.identity(InfoKey.REQUEST_URI).filter(endpoint::isOurs);
      if (ours.isPresent()) {
        return ours.get();
      }
    }
    if (outbox.isFull()) {
      throw Refusals.ofCall(Refusal.NO_RESOURCES);
    }
    Headers.checkIcsi(message.transaction.request());
    return message
        .contents
        .resources()
        .filter(entries -> entries.size() == 1)
        .flatMap(entries -> McpttId.parse(entries.get(0)))
        .orElseThrow(() -> Refusals.ofCall(Refusal.CALLEE_UNCLEAR));
  }

  /** Steps 4 to 13. Other relays may have taken the room while the core decided. */
  void passOn(IncomingMessage message, McpttId recipient, McpttInfo info) {
    List<BodyPart> body = List.of(Contents.part(info));
    Consumer<Optional<SipResponse>> answered =
        answer ->
            answer.ifPresentOrElse(
                response -> passBack(response, message.transaction),
                () -> message.refuse(Refusal.UNREACHABLE));
    if (outbox.toClients(recipient, client -> body, answered)) {
      return;
    }
    Peer peer = peers.serving(recipient).orElse(null);
    if (outbox.isFull() || peer == null) {
      message.refuse(outbox.isFull() ? Refusal.NO_RESOURCES : Refusal.CALLEE_NOT_FOUND);
      return;
    }
    List<String> identities = message.transaction.request().list("P-Asserted-Identity");
    String asserted =
        identities.isEmpty() ? endpoint.assertedIdentity() : String.join(", ", identities);
    outbox.send(
        peer,
        hop ->
            outbox
                .message(peer.settings().participating(), body)
                .set("P-Asserted-Identity", asserted),
        answered);
  }

  private static void passBack(SipResponse answer, ServerTransaction transaction) {
    // A redirection is meant for us, and we follow none.
    int status = answer.isSuccess() ? 200 : answer.status() < 400 ? 502 : answer.status();
    SipResponse response = transaction.response(status);
    answer.list("Warning").forEach(warning -> response.add("Warning", warning));
    answer.header("Retry-After").ifPresent(delay -> response.add("Retry-After", delay));
    if (answer.isSuccess()) {
      transaction.send(response);
    } else {
      transaction.refuse(response, "relayed");
    }
  }
}
