package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Alarm;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One serving RFSS's part in a call of ours: its dialog, its RTP session, and its radios' spurts.
 */
final class Leg implements Signalling.GroupCallEvents, PttLink.Listener {
  private static final Logger log = LoggerFactory.getLogger(Leg.class);

  /** An INVITE that is this old is being repeated too slowly to serve a new talker. */
  private static final long OVERDUE = Duration.ofSeconds(2).toNanos();

  /** Speech waits so long for the answer to our first heartbeat query. Some RFSSs give none. */
  private static final Duration FIRST_HEARTBEAT = Duration.ofMillis(200);

  private static final Duration QUERY_PATIENCE = Duration.ofMillis(300);
  private static final int QUERIES = 3;
  private static final Set<Integer> CROSSED = Set.of(491, 603);

  private final HomeGroup group;
  private final AdapterHost host;
  private final IssiSettings settings;
  private final ServingPeer peer;
  private final PttLink link;
  private final Outlet outlet;
  private final Marker marker;
  private final Claim claim;
  private final Secrecy secrecy = new Secrecy();
  private final Receiver receiver;
  private final Alarm opening;
  private final Alarm nextQuery;
  private final long began;
  private final Map<Integer, RadioSpurt> spurts = new HashMap<>(); // at most the 128 TSNs
  private Signalling.@Nullable Dialog dialog;
  private boolean answered;

  Leg(HomeGroup group, ServingPeer peer, Backlog backlog) throws IOException {
    this.group = group;
    this.host = group.home.host;
    this.settings = group.home.settings;
    this.peer = peer;
    this.link = new PttLink(host, settings, peer.sip().peer(), PttLink.Role.HOME, this);
    this.outlet = new Outlet(host, backlog, this::send);
    this.marker = new Marker(host);
    this.claim = new Claim(host, group.events);
    // The floor must know of an emergency first, so the receiver finds it in the service options.
    var never = new Claim(host, group.events);
    this.receiver = new Receiver(host, group.events, never, secrecy, settings.passesEncrypted());
    this.opening = new Alarm(host);
    this.nextQuery = new Alarm(host);
    this.began = host.nanoTime();
  }

  Outlet outlet() {
    return outlet;
  }

  Claim claim() {
    return claim;
  }

  /** The gateway's ear. */
  Receiver receiver() {
    return receiver;
  }

  boolean isRinging() {
    return !answered && !isOverdue();
  }

  boolean isOverdue() {
    return !answered && host.nanoTime() - began >= OVERDUE;
  }

  void invite(boolean emergency) {
    marker.startAs(emergency);
    var call = new SipGroupCall(peer.sip(), group.number(), this);
    dialog = call;
    call.invite(
        group.home.stack, Party.talkgroup(group.number()), emergency, link.offer().toBody());
  }

  void accept(Signalling.Invitation invitation) {
    dialog = invitation.accept(link.answer(invitation.media()), this);
    if (invitation.isEncrypted()) {
      secrecy.callIsProtected();
    }
    answered(invitation.media());
    if (marker.changedByPeer(invitation.isEmergency())) {
      marked(true);
    } else {
      group.mark();
    }
  }

  void mark(boolean emergency) {
    marker.want(emergency);
  }

  /** The RFSS has made the call an emergency call, or an ordinary one. */
  void marked(boolean emergency) {
    if (emergency) {
      claim.open();
      // The radio in trouble may be one that we have muted.
      List.copyOf(spurts.values()).forEach(RadioSpurt::reprieve);
    } else {
      claim.close();
    }
    group.mark();
  }

  /** The RFSS may have restarted, and forgotten this call. Unless it soon speaks, it has. */
  void doubt() {
    if (isOverdue()) {
      group.redial(peer);
    } else if (outlet.isOpen() && !nextQuery.isSet()) {
      query(QUERIES);
    }
  }

  void send(PttPacket packet) {
    link.send(packet.withInterval(settings.heartbeat()));
  }

  void forget(int tsn) {
    spurts.remove(tsn);
  }

  void close() {
    outlet.close();
    link.close();
    opening.cancel();
    nextQuery.cancel();
    marker.close();
    List.copyOf(spurts.values()).forEach(RadioSpurt::end);
    claim.close();
    if (dialog != null) {
      dialog.hangUp();
    }
  }

  @Override
  public void received(PttPacket packet, int missingBefore) {
    peer.heard();
    nextQuery.cancel();
    if (opening.isSet()) {
      open();
    }
    receiver.missed(missingBefore);
    RadioSpurt spurt = spurts.get(packet.tsn());
    switch (packet.type()) {
      case REQUEST, START, PROGRESS -> {
        if (spurt != null && !spurt.isContinuedBy(packet)) {
          spurt.end();
        }
        spurts
            .computeIfAbsent(packet.tsn(), tsn -> new RadioSpurt(group, this, packet))
            .received(packet);
      }
      case END -> {
        if (spurt != null) {
          spurt.received(packet);
        }
      }
      case MUTE, UNMUTE -> {
        send(PttLink.confirmation(packet, settings));
        outlet.mute(packet.tsn(), packet.type() == PacketType.MUTE);
        group.audienceChanged();
      }
      case HEARTBEAT -> {
        if (packet.muted() && packet.tsn() != 0 && spurt == null) {
          // Our Unmute was lost.
          send(PttPacket.of(PacketType.UNMUTE, packet.tsn()));
        }
      }
      case GRANT, WAIT, DENY -> host.dropped("not-serving");
      case HEARTBEAT_QUERY -> {}
    }
  }

  @Override
  public void heartbeatsLost() {
    log.warn("{}: {} has gone silent on talkgroup {}", host.systemName(), peer, group.number());
    group.redial(peer);
  }

  @Override
  public void answered(Sdp remote) {
    answered = true;
    peer.heard();
    marker.established(requireNonNull(dialog));
    moved(remote);
  }

  @Override
  public void moved(Sdp remote) {
    if (!remote.isActive()) {
      opening.cancel();
      outlet.close();
    } else if (!outlet.isOpen()) {
      opening.set(FIRST_HEARTBEAT, this::open);
    }
    link.connect(remote);
  }

  @Override
  public void changed(Sdp remote, boolean emergency) {
    moved(remote);
    if (marker.changedByPeer(emergency)) {
      marked(emergency);
    }
  }

  @Override
  public void refused(Answer answer) {
    dialog = null;
    log.warn(
        "{}: {} did not take a call on talkgroup {}: {}",
        host.systemName(),
        peer,
        group.number(),
        answer.reason());
    boolean crossed = CROSSED.contains(answer.status());
    if (marker.isSet() && !crossed && !answer.equals(Answer.NONE)) {
      // It may still take the words. The ordinary call is upgraded once it stands.
      host.dropped("emergency-refused");
      invite(false);
      marker.want(true);
      return;
    }
    host.dropped("call-refused");
    if (crossed) {
      group.redial(peer);
    } else {
      group.drop(peer);
    }
  }

  /** Its BYE may have crossed our Start. */
  @Override
  public void ended() {
    dialog = null;
    link.drain();
    group.redial(peer);
  }

  private void open() {
    opening.cancel();
    outlet.open();
    group.audienceChanged();
  }

  private void query(int times) {
    if (times == 0) {
      heartbeatsLost();
    } else {
      link.query();
      nextQuery.set(QUERY_PATIENCE, () -> query(times - 1));
    }
  }
}
