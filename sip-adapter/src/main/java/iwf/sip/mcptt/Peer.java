package iwf.sip.mcptt;

import iwf.sip.stack.Envelope;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipDialog.Router;
import java.util.List;
import java.util.Set;

/**
 * The far end of a procedure: where it is, and how it is spoken to. Procedures speak as one server
 * to another. Where the far end expects something else, a dialect translates.
 */
final class Peer {
  final Hosts hosts;
  final Safeguards safeguards;
  final Envelope envelope;

  /** As {@link MediaPolicy#talkers}. */
  final Set<String> talkers;

  Peer(Endpoint endpoint, Hosts hosts, Layer dialect, Safeguards safeguards) {
    this.hosts = hosts;
    this.safeguards = safeguards;
    Layer trust = Layer.NONE;
    if (hosts.settings().domain().equals(ClientSettings.NO_DOMAIN)) {
      // A client of ours speaks only as the user that it is bound to.
      this.talkers = Set.of(safeguards.sendingAs());
    } else {
      Assertions assertions = new Assertions(endpoint, hosts.settings(), safeguards.wireName());
      this.talkers = assertions.talkers();
      trust = assertions;
    }
    this.envelope = new Layers(endpoint, List.of(trust, dialect, new XmlProtection(safeguards)));
  }

  /** A server that knows us as a server. */
  static Peer server(Endpoint endpoint, Hosts hosts) {
    McpttPeer settings = hosts.settings();
    return new Peer(
        endpoint,
        hosts,
        Layer.NONE,
        new Safeguards(
            settings.policy(),
            settings.policy().spk(),
            endpoint.settings.identity().toString(),
            List.of(settings.controlling(), settings.participating()),
            id -> id));
  }

  McpttPeer settings() {
    return hosts.settings();
  }

  /** For a dialog that we start at this hop. */
  Router routerTo(Hop hop) {
    return hosts.routerTo(hop).within(envelope);
  }

  /** For a dialog that the peer starts. */
  Router routerBackTo(ServerTransaction first) {
    return hosts.routerBackTo(first).within(envelope);
  }
}
