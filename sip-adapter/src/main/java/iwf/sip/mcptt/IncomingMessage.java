package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.ServerTransaction;
import java.util.Optional;

/** A MESSAGE whose kind is known, and which awaits its answer. Any thread may give that. */
final class IncomingMessage implements Switchboard.Reply {
  final Peer peer;
  final ServerTransaction transaction;
  final Contents contents;
  final McpttInfo info;
  final MessageKind kind;

  private final Endpoint endpoint;

  IncomingMessage(Endpoint endpoint, Peer peer, ServerTransaction transaction) throws Rejection {
    this.endpoint = endpoint;
    this.peer = peer;
    this.transaction = transaction;
    this.contents = Contents.of(transaction.request());
    this.info = contents.info();
    this.kind = MessageKind.of(contents, info);
  }

  McpttId sender() throws Rejection {
    return Invitations.caller(transaction.request(), info);
  }

  /** A function that speaks for itself may name nobody. */
  Optional<McpttId> namedSender() throws Rejection {
    return Invitations.namedCaller(transaction.request(), info);
  }

  Optional<McpttId> identity(InfoKey<String> key) throws Rejection {
    return Contents.identity(info, key);
  }

  McpttId required(InfoKey<String> key) throws Rejection {
    return identity(key).orElseThrow(() -> Contents.missing(key));
  }

  @Override
  public void accept() {
    endpoint.loop.execute(() -> transaction.send(transaction.response(200)));
  }

  @Override
  public void refuse(Refusal refusal) {
    reject(Refusals.ofCall(refusal));
  }

  void reject(Rejection rejection) {
    endpoint.loop.execute(() -> endpoint.reject(transaction, rejection));
  }
}
