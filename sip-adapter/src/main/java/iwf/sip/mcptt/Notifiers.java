package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The subscriptions that peers hold to members of our groups (TS 29.379 9.2.1.3.4). */
final class Notifiers {
  private static final int MAX = 20_000;

  /** A peer holds one subscription to a member. They never expire, so a new one ends the old. */
  record Key(String peer, Membership membership) {}

  private final Endpoint endpoint;
  private final Set<Notifier> all = new HashSet<>();
  private final Map<Key, Notifier> standing = new HashMap<>();

  Notifiers(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  void receive(Peer peer, ServerTransaction transaction) throws Rejection {
    SipRequest subscribe = transaction.request();
    Headers.checkEvent(subscribe);
    boolean fetch = Headers.expiresNow(subscribe);
    Key key = new Key(peer.settings().name(), Membership.read(Contents.of(subscribe).info()));
    // A replacement needs room for a moment, beside the one that it replaces.
    if (all.size() >= (standing.containsKey(key) ? 2 * MAX : MAX)) {
      throw Refusals.ofAffiliation(Refusal.NO_RESOURCES);
    }
    Notifier notifier = new Notifier(endpoint, this, key, peer, transaction, fetch);
    all.add(notifier);
    notifier.start();
  }

  /** The old one ends in silence: to hear of it, the peer might subscribe yet again. */
  void stand(Key key, Notifier notifier) {
    Notifier old = standing.put(key, notifier);
    if (old != null) {
      old.end();
    }
  }

  void remove(Key key, Notifier notifier) {
    all.remove(notifier);
    standing.remove(key, notifier);
  }

  void close() {
    List.copyOf(all).forEach(Notifier::deactivate);
  }
}
