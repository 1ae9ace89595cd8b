package iwf.sip.mcptt;

import iwf.sip.stack.ServerTransaction;

/** Gives each MESSAGE to the procedure that {@link MessageKind} names. */
final class Messages {
  final NoticeMessages notices;

  private final Endpoint endpoint;

  Messages(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    Relay relay = new Relay(endpoint, peers);
    this.notices = new NoticeMessages(endpoint, peers, relay);
  }

  void receive(Peer peer, ServerTransaction transaction) throws Rejection {
    IncomingMessage message = new IncomingMessage(endpoint, peer, transaction);
    switch (message.kind.procedure) {
      case NOTICE -> notices.receive(message);

      case ALERT -> throw message.kind.unsupported();

      case REMOTE, REGROUP, NONE -> throw message.kind.unsupported();
    }
  }
}
