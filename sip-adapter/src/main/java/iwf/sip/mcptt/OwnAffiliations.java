package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling.AffiliationEvents;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The affiliations of our users to peers' groups. */
final class OwnAffiliations {
  private static final int MAX = 20_000;

  private final Endpoint endpoint;
  private final Peers peers;
  private final Map<Membership, OwnAffiliation> all = new HashMap<>();
  private boolean closed;

  OwnAffiliations(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.peers = peers;
  }

  void affiliate(Membership membership, String client, AffiliationEvents events) {
    OwnAffiliation affiliation = find(membership);
    if (affiliation != null) {
      affiliation.affiliate(client, events);
    } else {
      events.notAffiliated(all.size() >= MAX ? Refusal.NO_RESOURCES : Refusal.UNREACHABLE);
    }
  }

  /** The owner is told even if we know of no affiliation: it may date from before a restart. */
  void deaffiliate(Membership membership) {
    OwnAffiliation affiliation = find(membership);
    if (affiliation != null) {
      affiliation.deaffiliate();
    }
  }

  void close() {
    closed = true;
    List.copyOf(all.values()).forEach(OwnAffiliation::close);
  }

  private @Nullable OwnAffiliation find(Membership membership) {
    Peer owner = peers.serving(membership.group()).orElse(null);
    if (closed || owner == null) {
      endpoint.meters.dropped(closed ? "stopping" : "no_route");
      return null;
    }
    if (all.size() >= MAX && !all.containsKey(membership)) {
      endpoint.meters.dropped("too_many_affiliations");
      return null;
    }
    return all.computeIfAbsent(
        membership, key -> new OwnAffiliation(endpoint, owner, key, () -> all.remove(key)));
  }
}
