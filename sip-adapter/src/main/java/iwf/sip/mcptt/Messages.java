package iwf.sip.mcptt;

import iwf.sip.stack.ServerTransaction;

/** Gives each MESSAGE to the procedure that {@link MessageKind} names. */
final class Messages {
  final NoticeMessages notices;
  final RemoteMessages remote;
  final RegroupMessages regroups;
  final AlertMessages alerts;

  private final Endpoint endpoint;

  Messages(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    Relay relay = new Relay(endpoint, peers);
    this.alerts = new AlertMessages(endpoint, peers);
    this.notices = new NoticeMessages(endpoint, peers, relay);
    this.remote = new RemoteMessages(endpoint, peers, relay);
    this.regroups = new RegroupMessages(endpoint, peers);
  }

  void receive(Peer peer, ServerTransaction transaction) throws Rejection {
    IncomingMessage message = new IncomingMessage(endpoint, peer, transaction);
    switch (message.kind.procedure) {
      case NOTICE -> notices.receive(message);

      case ALERT -> alerts.receive(message);

      case REMOTE -> remote.receive(message);
      case REGROUP -> regroups.receive(message);
      case NONE -> throw message.kind.unsupported();
    }
  }
}
