package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The affiliations of our users to peers' groups. */
final class OwnAffiliations {
  private static final int MAX = 20_000;

  /** A server can restart between two probes, and then invites us to nothing. One refresh tells. */
  private static final Duration RESTART_CHECK = Duration.ofSeconds(30);

  private final Endpoint endpoint;
  private final Peers peers;
  private final Map<Membership, OwnAffiliation> all = new LinkedHashMap<>();
  private final Map<Peer, Timer> restartChecks = new HashMap<>();
  private final Map<Peer, Publishing> turns = new HashMap<>();
  private final Set<Peer> suspects = new HashSet<>();
  private boolean closed;

  OwnAffiliations(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.peers = peers;
  }

  void affiliate(Membership membership, String client, AffiliationEvents events) {
    UeAffiliations asClient = peers.ues.affiliations(membership).orElse(null);
    if (asClient != null) {
      asClient.affiliate(membership.group(), events);
      return;
    }
    OwnAffiliation affiliation = find(membership);
    if (affiliation != null) {
      affiliation.affiliate(client, events);
    } else {
      events.notAffiliated(all.size() >= MAX ? Refusal.NO_RESOURCES : Refusal.UNREACHABLE);
    }
  }

  /** The owner is told even if we know of no affiliation: it may date from before a restart. */
  void deaffiliate(Membership membership) {
    UeAffiliations asClient = peers.ues.affiliations(membership).orElse(null);
    if (asClient != null) {
      asClient.deaffiliate(membership.group());
      return;
    }
    OwnAffiliation affiliation = find(membership);
    if (affiliation != null) {
      affiliation.deaffiliate();
    }
  }

  void close() {
    closed = true;
    turns.values().forEach(Publishing::clear);
    restartChecks.values().forEach(Timer::cancel);
    List.copyOf(all.values()).forEach(OwnAffiliation::close);
  }

  private Timer checkLater(Peer owner) {
    return endpoint.loop.schedule(
        RESTART_CHECK,
        () -> {
          restartChecks.put(owner, checkLater(owner));
          suspects.remove(owner);
          checkNext(owner);
        });
  }

  /** They take turns, which also finds one that alone is forgotten. False if there is none. */
  private boolean checkNext(Peer owner) {
    for (Map.Entry<Membership, OwnAffiliation> next : all.entrySet()) {
      if (next.getValue().checkAt(owner)) {
        all.remove(next.getKey());
        all.put(next.getKey(), next.getValue());
        return true;
      }
    }
    return false;
  }

  /** One lost NOTIFY ends a subscription, so it takes a second to make thousands start over. */
  private void suspectRestart(Peer owner) {
    if (!suspects.add(owner) || !checkNext(owner)) {
      suspects.remove(owner);
      owner.hosts.restarted();
    }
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
    restartChecks.computeIfAbsent(owner, this::checkLater);
    Publishing turnsAtOwner = turns.computeIfAbsent(owner, none -> new Publishing());
    return all.computeIfAbsent(
        membership,
        key ->
            new OwnAffiliation(
                endpoint,
                owner,
                turnsAtOwner,
                key,
                () -> all.remove(key),
                () -> suspectRestart(owner)));
  }
}
