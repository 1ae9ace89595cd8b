package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Rejection;
import iwf.media.link.Alarm;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A talkgroup whose home we are, and its call: a {@link Leg} to each RFSS that serves it. Whoever
 * has the {@link Floor} is heard on all the others, without passing through the gateway, so radios
 * hear each other whatever becomes of the MCPTT side.
 */
final class HomeGroup implements Channel {
  private static final Logger log = LoggerFactory.getLogger(HomeGroup.class);

  /** Time for the INVITE that ours collided with to arrive. */
  private static final Duration BEFORE_RETRY = Duration.ofMillis(500);

  /** For one transmission. */
  private static final int MAX_RETRIES = 2;

  final HomeRfss home;
  final ChannelEvents events;
  final Floor floor;
  private final AdapterHost host;
  private final int number;
  private final Map<ServingPeer, Leg> legs = new LinkedHashMap<>();
  private final Alarm hangTimer;
  private final Alarm retry;

  /** The transmission so far, for a leg that is yet to be made. */
  private final Backlog opening;

  private @Nullable Spurt talking;
  private Urgency urgency = Urgency.NORMAL;
  private int retries;
  private boolean closed;

  HomeGroup(HomeRfss home, int number, ChannelEvents events) {
    this.home = home;
    this.host = home.host;
    this.number = number;
    this.events = events;
    this.floor = new Floor(this);
    this.hangTimer = new Alarm(host);
    this.retry = new Alarm(host);
    this.opening = new Backlog(host);
  }

  int number() {
    return number;
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events answers) {
    return new GatewaySpurt(this, talker, false, answers).ask();
  }

  @Override
  public Transmission transmitEncrypted(Talker talker, Transmission.Events answers) {
    return new GatewaySpurt(this, talker, true, answers).ask();
  }

  /** Mutes the radio, unless another RFSS hears it. An emergency is never muted on this word. */
  @Override
  public void notHeard() {
    if (talking instanceof RadioSpurt radio
        && !radio.isEmergency()
        && legs.values().stream().allMatch(radio::comesFrom)) {
      radio.lockOut();
    }
  }

  @Override
  public void urgencyChanged(Urgency now) {
    if (urgency == Urgency.EMERGENCY && now != urgency) {
      legs.values().forEach(leg -> leg.claim().cancel());
      if (talking != null) {
        talking.endEmergency();
      }
    }
    urgency = now;
    mark();
  }

  void registered(ServingPeer peer, boolean afresh) {
    Leg leg = legs.get(peer);
    if (!peer.serves(number)) {
      drop(peer);
    } else if (leg == null) {
      gather();
    } else if (afresh) {
      leg.doubt();
    }
  }

  /** Of two INVITEs that cross, the home's stands. */
  void invited(ServingPeer peer, Signalling.Invitation invitation) {
    Leg old = legs.get(peer);
    if (old != null && old.isRinging()) {
      invitation.refuse(Rejection.COLLIDING_CALL);
      if (invitation.isEmergency()) {
        old.marked(true);
      }
      return;
    }
    Leg leg = open(peer);
    if (leg == null) {
      invitation.refuse(Rejection.NO_PORT);
      return;
    }
    if (old != null) {
      old.close();
    }
    leg.accept(invitation);
    invite();
    audienceChanged();
  }

  /** Ends an RFSS's part in the call, if it has one. */
  void drop(ServingPeer peer) {
    Leg leg = legs.remove(peer);
    if (leg != null) {
      leg.close();
      audienceChanged();
    }
  }

  /** The same, for one that may still want what is being said. */
  void redial(ServingPeer peer) {
    if (talking != null && !retry.isSet() && retries++ < MAX_RETRIES) {
      retry.set(BEFORE_RETRY, this::gather);
    }
    drop(peer);
  }

  void close() {
    closed = true;
    retry.cancel();
    hangTimer.cancel();
    if (talking instanceof GatewaySpurt ours) {
      ours.refuse(Transmission.Refusal.UNAVAILABLE);
    }
    clear();
  }

  /** The floor has been given. */
  void began(Spurt spurt) {
    talking = spurt;
    retries = 0;
    hangTimer.cancel();
    relay(spurt.start());
    mark();
    gather();
  }

  /** Sends a packet of whoever has the floor to every RFSS but its own. */
  void relay(PttPacket packet) {
    Spurt from = requireNonNull(talking);
    opening.add(packet);
    for (Leg leg : legs.values()) {
      if (!from.comesFrom(leg)) {
        leg.outlet().offer(packet);
      }
    }
  }

  /** The floor is free. */
  void ended() {
    relay(PttPacket.of(PacketType.END, 0));
    talking = null;
    opening.clear();
    retry.cancel();
    hang();
    mark();
  }

  /** A leg has come or gone, or has begun or ceased to listen. */
  void audienceChanged() {
    if (talking instanceof GatewaySpurt ours) {
      if (legs.values().stream().anyMatch(leg -> leg.outlet().isListening())) {
        ours.grant();
      } else if (legs.values().stream().allMatch(leg -> leg.outlet().isOpen())) {
        ours.refuse(legs.isEmpty() ? Transmission.Refusal.UNAVAILABLE : Transmission.Refusal.BUSY);
      }
    }
  }

  /** Makes every leg an emergency call, or an ordinary one. */
  void mark() {
    boolean emergency = isEmergency();
    legs.values().forEach(leg -> leg.mark(emergency));
  }

  private boolean isEmergency() {
    return urgency == Urgency.EMERGENCY
        || (talking != null && talking.isEmergency())
        || legs.values().stream().anyMatch(leg -> leg.claim().isOpen());
  }

  private void gather() {
    if (talking != null) {
      invite();
      audienceChanged();
    }
  }

  private void invite() {
    for (ServingPeer peer : home.peers()) {
      Leg leg = legs.get(peer);
      if (leg != null && leg.isOverdue() && !isTalking(leg)) {
        legs.remove(peer);
        leg.close();
      }
      if (peer.serves(number) && !legs.containsKey(peer)) {
        Leg added = open(peer);
        if (added != null) {
          added.invite(isEmergency());
        }
      }
    }
  }

  private @Nullable Leg open(ServingPeer peer) {
    if (closed) {
      return null;
    }
    try {
      var leg = new Leg(this, peer, isTalking(legs.get(peer)) ? new Backlog(host) : opening.copy());
      legs.put(peer, leg);
      hang();
      return leg;
    } catch (IOException e) {
      log.warn("{}: no RTP port for talkgroup {}: {}", host.systemName(), number, e.getMessage());
      host.dropped("no-port");
      return null;
    }
  }

  private boolean isTalking(@Nullable Leg leg) {
    return talking != null && talking.comesFrom(leg);
  }

  private void hang() {
    if (talking == null && !closed) {
      hangTimer.set(home.settings.hangTime().orElseThrow(), this::clear);
    }
  }

  private void clear() {
    List<Leg> all = List.copyOf(legs.values());
    legs.clear();
    all.forEach(Leg::close);
  }
}
