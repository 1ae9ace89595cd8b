package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.RfssName;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import iwf.media.link.Peer;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.SipRequest;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An RFSS that may serve our talkgroups: which it has registered, and whether it answers.
 *
 * <p>It registers about once a day, and cannot tell that we have restarted. So we ask after each
 * talkgroup with a query that forces it to register again. From then on one query, which forces
 * nothing, is the link's keep-alive.
 */
final class ServingPeer implements Peer.Listener {
  private static final Logger log = LoggerFactory.getLogger(ServingPeer.class);

  private record Binding(String callId, long until) {}

  private final HomeRfss home;
  private final AdapterHost host;
  private final InetSocketAddress address;
  private final Sip sip;
  private final Alarm nextRound;
  private final Backoff backoff = new Backoff();
  private final Map<Integer, Binding> bindings = new HashMap<>();

  /** The talkgroups whose forcing query has had no answer. */
  private final Set<Integer> unasked = new LinkedHashSet<>();

  /** The last query of each talkgroup. */
  private final Map<Integer, ClientTransaction> queries = new LinkedHashMap<>();

  private boolean up;

  /** Why it is out of reach. Empty if it is not, or that is not known yet. */
  private String fault = "";

  private boolean heardThisRound;
  private boolean closed;

  ServingPeer(HomeRfss home, RfssName name, InetSocketAddress address) {
    this.home = home;
    this.host = home.host;
    this.address = address;
    this.sip = new Sip(home.settings, name, new Peer(host, address, this));
    this.nextRound = new Alarm(host);
  }

  void start() {
    sip.peer().lookUp();
  }

  void close() {
    closed = true;
    sip.peer().close();
    nextRound.cancel();
  }

  Sip sip() {
    return sip;
  }

  boolean isUp() {
    return up;
  }

  String fault() {
    return fault;
  }

  boolean isAt(InetAddress sender) {
    return sip.peer().sent(new InetSocketAddress(sender, 0));
  }

  boolean serves(int talkgroup) {
    return !registeredFor(talkgroup).isZero();
  }

  /** How much longer. */
  Duration registeredFor(int talkgroup) {
    Binding binding = bindings.get(talkgroup);
    long left = binding == null ? 0 : binding.until() - host.nanoTime();
    // Rounded up, so that an answer grants the whole of what was asked.
    return left <= 0
        ? Duration.ZERO
        : Duration.ofSeconds(Duration.ofNanos(left - 1).toSeconds() + 1);
  }

  /**
   * For no time, deregisters.
   *
   * @return true unless it continues the last registration, so that the RFSS may have restarted
   */
  boolean register(int talkgroup, String callId, Duration expires) {
    if (serves(talkgroup) == expires.isZero()) {
      String change = expires.isZero() ? "left" : "joined";
      log.info("{}: {} has {} talkgroup {}", host.systemName(), this, change, talkgroup);
    }
    Binding last =
        bindings.put(talkgroup, new Binding(callId, host.nanoTime() + expires.toNanos()));
    return last == null || !last.callId().equals(callId);
  }

  void askAfter(int talkgroup) {
    unasked.add(talkgroup);
    if (sip.peer().address() != null) {
      query(talkgroup);
    }
  }

  /** Something has come from it. */
  void heard() {
    heardThisRound = true;
    if (!up && !closed) {
      up = true;
      fault = "";
      backoff.reset();
      log.info("{}: {} answers", host.systemName(), this);
      host.linkUp();
    }
  }

  @Override
  public void found(boolean moved) {
    if (moved) {
      askAgain();
      beginRound();
    }
  }

  /** An RFSS that still answers at its last address matters more than its name. */
  @Override
  public void notFound(String cause) {
    if (!up) {
      miss(cause);
    }
  }

  @Override
  public String toString() {
    return sip.name().toString();
  }

  private void beginRound() {
    heardThisRound = false;
    List<Integer> due =
        unasked.isEmpty() ? queries.keySet().stream().limit(1).toList() : List.copyOf(unasked);
    due.forEach(this::query);
    nextRound.set(Registration.PATIENCE, this::endRound);
  }

  private void endRound() {
    if (heardThisRound) {
      nextRound.set(home.settings.registerEvery(), this::beginRound);
      return;
    }
    up = false;
    askAgain();
    sip.peer().lookUp();
    nextRound.set(backoff.next(), this::beginRound);
    miss("%s does not answer at %s:%d".formatted(this, address.getHostString(), address.getPort()));
  }

  private void askAgain() {
    unasked.addAll(queries.keySet());
  }

  /** Any answer will do: an RFSS that has no radio on the talkgroup says 404. */
  private void query(int talkgroup) {
    SipRequest query =
        Sip.with(
            Parameters.query(unasked.contains(talkgroup)), sip.query(Party.talkgroup(talkgroup)));
    ClientTransaction sent =
        home.send(
            sip,
            query,
            answer -> {
              unasked.remove(talkgroup);
              heard();
            });
    ClientTransaction last = queries.put(talkgroup, sent);
    if (last != null) {
      last.cancel();
    }
  }

  private void miss(String cause) {
    if (!cause.equals(fault)) {
      fault = cause;
      log.warn("{}: the radios of {} are out of reach: {}", host.systemName(), this, cause);
    }
    host.dropped("rfss-unanswered");
    home.lost(this);
  }
}
