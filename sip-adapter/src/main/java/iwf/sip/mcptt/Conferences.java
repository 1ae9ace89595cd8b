package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The subscriptions that peers hold to the calls that we control (TS 24.379 10.1.3.4). */
final class Conferences {
  static final String EVENT = "conference";

  private static final int MAX = 10_000;

  private final Endpoint endpoint;
  private final Legs legs;
  private final Set<ConferenceNotifier> all = new HashSet<>();

  Conferences(Endpoint endpoint, Legs legs) {
    this.endpoint = endpoint;
    this.legs = legs;
  }

  /** The call is named by its session identity, or else by its group. */
  void receive(Peer peer, ServerTransaction transaction) throws Rejection {
    SipRequest subscribe = transaction.request();
    McpttInfo info = Contents.of(subscribe).info();
    String session = legs.sessionNamedBy(subscribe.uri()).orElse(null);
    McpttId group =
        session != null
            ? legs.groupOf(session).orElseThrow(() -> Refusals.ofCall(Refusal.NO_SUCH_CALL))
            : Contents.identity(info, InfoKey.REQUEST_URI)
                .orElseThrow(() -> Contents.missing(InfoKey.REQUEST_URI));
    var interest =
        new ConferenceNotifier.Interest(group, session, Invitations.caller(subscribe, info));
    if (all.size() >= MAX) {
      throw Refusals.ofCall(Refusal.NO_RESOURCES);
    }
    String contact = legs.focusContact(session, peer, transaction.local());
    ConferenceNotifier notifier =
        new ConferenceNotifier(endpoint, this, interest, peer, transaction, contact);
    all.add(notifier);
    notifier.start();
  }

  void remove(ConferenceNotifier notifier) {
    all.remove(notifier);
  }

  void close() {
    List.copyOf(all).forEach(ConferenceNotifier::deactivate);
  }
}
