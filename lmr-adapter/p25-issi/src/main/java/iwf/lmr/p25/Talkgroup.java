package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Transmission.Refusal;
import iwf.lmr.api.Urgency;
import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.Signalling.Dialog;
import iwf.lmr.p25.Signalling.Invitation;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Alarm;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One talkgroup and its call, of which there is at most one. Either side sets it up when it has
 * something to say. The home's INVITE always replaces what we have, which also settles two that
 * cross.
 *
 * <p>{@link #notHeard} does nothing. Mute is the only message that could serve, and from a serving
 * RFSS it would stop the voice on its way to us without a word to the radio.
 */
final class Talkgroup implements Channel {
  private static final Logger log = LoggerFactory.getLogger(Talkgroup.class);

  /** For one transmission. */
  private static final int MAX_INVITES = 3;

  /** Time for the INVITE that ours collided with to arrive, or for a registration to succeed. */
  private static final Duration BEFORE_RETRY = Duration.ofMillis(500);

  private static final int FORBIDDEN = 403;
  private static final int NOT_FOUND = 404;
  private static final int BUSY_HERE = 486;
  private static final int REQUEST_PENDING = 491;
  private static final int COLLIDING_CALL = 603;
  private static final int NO_RESOURCES = 606;

  private final Home home;
  private final AdapterHost host;
  private final int number;
  private final ChannelEvents events;
  private final Registration registration;
  private final Transmitter transmitter;
  private final Alarm retry;
  private @Nullable Call call;
  private Urgency urgency = Urgency.NORMAL;
  private int invites;

  /** The home has refused an emergency call for this transmission. */
  private boolean ordinaryOnly;

  private boolean closed;

  Talkgroup(Home home, int number, Renewals renewals, ChannelEvents events) {
    this.home = home;
    this.host = home.host();
    this.number = number;
    this.events = events;
    this.registration = new Registration(home, number, renewals, this::registered);
    this.transmitter =
        new Transmitter(host, home.settings(), number, this::callIsDead, this::transmissionEnded);
    this.retry = new Alarm(host);
  }

  Registration registration() {
    return registration;
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    return inCall(transmitter.transmit(talker, false, events));
  }

  @Override
  public Transmission transmitEncrypted(Talker talker, Transmission.Events events) {
    return inCall(transmitter.transmit(talker, true, events));
  }

  private Transmission inCall(Transmission transmission) {
    invites = 0;
    ordinaryOnly = false;
    if (call != null && call.isOverdue()) {
      clear();
    }
    if (call != null) {
      call.markAsNeeded();
    }
    callIfNeeded();
    return transmission;
  }

  @Override
  public void urgencyChanged(Urgency now) {
    boolean cancelled = urgency == Urgency.EMERGENCY && now != urgency;
    urgency = now;
    if (cancelled) {
      transmitter.endEmergency();
    }
    if (call != null) {
      if (cancelled) {
        call.media.claim().cancel();
      }
      call.markAsNeeded();
    }
  }

  void invited(Invitation invitation) {
    Call incoming;
    try {
      incoming = new Call();
    } catch (IOException e) {
      noSocket(e);
      invitation.refuse(Rejection.NO_PORT);
      return;
    }
    Call replaced = call;
    call = incoming;
    if (replaced != null) {
      replaced.close();
    }
    incoming.accept(invitation);
  }

  /** The home cannot be reached. */
  void linkLost() {
    transmitter.refuse(Refusal.UNAVAILABLE);
    clear();
  }

  void close() {
    closed = true;
    retry.cancel();
    linkLost();
  }

  private boolean isEmergency() {
    return urgency == Urgency.EMERGENCY || transmitter.isEmergency();
  }

  /** A marker that only the transmission needed must go, or it would hide a radio's. */
  private void transmissionEnded() {
    if (call != null && !isEmergency()) {
      call.markAsNeeded();
    }
  }

  private void callIfNeeded() {
    retry.cancel();
    if (call != null || !transmitter.isBusy()) {
      return;
    }
    if (closed || home.peer().address() == null || invites++ == MAX_INVITES) {
      transmitter.refuse(Refusal.UNAVAILABLE);
      return;
    }
    try {
      Call outgoing = new Call();
      call = outgoing;
      outgoing.invite();
    } catch (IOException e) {
      noSocket(e);
      host.dropped("no-port");
      transmitter.refuse(Refusal.UNAVAILABLE);
    }
  }

  private void clear() {
    Call cleared = call;
    if (cleared != null) {
      cleared.close();
      call = null;
    }
  }

  private void registered() {
    if (retry.isSet()) {
      callIfNeeded();
    }
  }

  /** Somebody is waiting for this talkgroup, so it goes before the others. */
  private void homeRestarted() {
    registration.check();
    home.restarted();
  }

  private void callIsDead() {
    log.warn("{}: the call on talkgroup {} has gone silent", host.systemName(), number);
    clear();
    homeRestarted();
    callIfNeeded();
  }

  private void callRefused(Answer answer, boolean emergency) {
    log.warn("{}: a call on talkgroup {} failed: {}", host.systemName(), number, answer.reason());
    boolean crossed = answer.status() == COLLIDING_CALL || answer.status() == REQUEST_PENDING;
    if (emergency && !crossed) {
      // The refusal may have another cause, so the ordinary call is upgraded once it stands.
      host.dropped("emergency-refused");
      ordinaryOnly = true;
      invites = 0;
      callIfNeeded();
      return;
    }
    host.dropped("call-refused");
    switch (answer.status()) {
      case FORBIDDEN, NOT_FOUND -> {
        retry.set(BEFORE_RETRY, this::callIfNeeded);
        if (invites == 1) {
          homeRestarted();
        }
      }
      case COLLIDING_CALL, REQUEST_PENDING -> retry.set(BEFORE_RETRY, this::callIfNeeded);
      case BUSY_HERE, NO_RESOURCES -> transmitter.refuse(Refusal.BUSY);
      default -> transmitter.refuse(Refusal.UNAVAILABLE);
    }
  }

  private void noSocket(IOException cause) {
    log.warn("{}: no RTP port for talkgroup {}: {}", host.systemName(), number, cause.getMessage());
  }

  private final class Call implements Signalling.GroupCallEvents {
    /** An INVITE that is this old is being repeated too slowly to serve a new talker. */
    private static final Duration OVERDUE = Duration.ofSeconds(2);

    private final Alarm hangTimer = new Alarm(host);
    private final Marker marker = new Marker(host);
    private final long began = host.nanoTime();
    private final CallMedia media;
    private @Nullable Dialog dialog;

    Call() throws IOException {
      media =
          new CallMedia(home, PttLink.Role.GROUP, transmitter, events, Talkgroup.this::callIsDead);
    }

    void invite() {
      marker.startAs(isEmergency() && !ordinaryOnly);
      dialog = home.signalling().invite(number, marker.isSet(), media.offer(), this);
      markAsNeeded();
      home.settings().hangTime().ifPresent(this::clearWhenIdle);
    }

    /** Such a call is the home's to clear: if we left it, we might not be called again. */
    void accept(Invitation invitation) {
      dialog = invitation.accept(media.answer(invitation.media()), this);
      marker.established(dialog);
      if (invitation.isEncrypted()) {
        // To refuse it would shut out an emergency that is declared later in the call.
        media.expectEncryption();
      }
      changed(invitation.media(), invitation.isEmergency());
      if (transmitter.isBusy()) {
        markAsNeeded();
      }
    }

    void markAsNeeded() {
      marker.want(isEmergency() || media.claim().isOpen());
    }

    boolean isOverdue() {
      return !media.isConnected() && host.nanoTime() - began >= OVERDUE.toNanos();
    }

    void close() {
      hangTimer.cancel();
      marker.close();
      media.drain();
      media.close();
      if (dialog != null) {
        dialog.hangUp();
      }
    }

    @Override
    public void answered(Sdp remote) {
      home.heard();
      marker.established(requireNonNull(dialog));
      media.connect(remote);
    }

    @Override
    public void moved(Sdp remote) {
      media.connect(remote);
    }

    /** A marker that goes cancels nothing: it does not say that anybody is safe. */
    @Override
    public void changed(Sdp remote, boolean emergency) {
      if (marker.changedByPeer(emergency)) {
        if (emergency) {
          media.claim().open();
        } else {
          media.claim().close();
        }
      }
      media.connect(remote);
    }

    @Override
    public void refused(Answer answer) {
      dialog = null;
      clear();
      callRefused(answer, marker.isSet());
    }

    @Override
    public void ended() {
      dialog = null;
      clear();
      callIfNeeded();
    }

    private void clearWhenIdle(Duration hangTime) {
      Duration left = hangTime.minusNanos(host.nanoTime() - media.lastActive());
      if (left.compareTo(Duration.ZERO) > 0) {
        hangTimer.set(left, () -> clearWhenIdle(hangTime));
      } else if (transmitter.isBusy()) {
        hangTimer.set(hangTime, () -> clearWhenIdle(hangTime));
      } else {
        clear();
      }
    }
  }
}
