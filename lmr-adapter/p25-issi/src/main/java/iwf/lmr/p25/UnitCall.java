package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.Signalling.Answerable;
import iwf.lmr.p25.Signalling.Dialog;
import iwf.lmr.p25.Signalling.UnitInvitation;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One unit-to-unit call, whoever placed it. Once it is answered, each transmission is requested of
 * the home and granted as on a talkgroup, in a duplex call too.
 */
final class UnitCall implements PrivateCall.Incoming {
  private static final Logger log = LoggerFactory.getLogger(UnitCall.class);

  private enum State {
    /** Ours, until it is answered. */
    CALLING,
    /** The radio's, until it is answered. */
    OFFERED,
    CONNECTED,
    OVER
  }

  private record Offer(UnitInvitation invitation, Answerable dialog) {}

  private final Home home;
  private final AdapterHost host;
  private final int caller;
  private final int callee;
  private final Consumer<UnitCall> over;
  private final Transmitter transmitter;
  private final CallMedia media;
  private final Marker marker;
  private final Signals signals = new Signals();
  private final Voice voice = new Voice();
  private State state = State.CALLING;
  private Urgency urgency = Urgency.NORMAL;
  private @Nullable Events events;
  private @Nullable Dialog dialog;
  private @Nullable Offer offer;

  /** Registers the caller again and repeats the INVITE. It is good for one use. */
  private @Nullable Runnable secondTry;

  /** Places an emergency call again as an ordinary one, until it has rung. */
  private @Nullable Runnable fallBack;

  UnitCall(Home home, int caller, int callee, PttLink.Role role, Consumer<UnitCall> over)
      throws IOException {
    this.home = home;
    this.host = home.host();
    this.caller = caller;
    this.callee = callee;
    this.over = over;
    this.marker = new Marker(host);
    this.transmitter =
        new Transmitter(host, home.settings(), HeaderWord.NO_GROUP, this::silent, () -> {});
    this.media = new CallMedia(home, role, transmitter, voice, this::silent);
  }

  /** Calls the radio, as soon as the caller is registered. */
  void place(UnitRegistration registration, CallTerms terms, Events events) {
    this.events = events;
    urgency = terms.urgency();
    marker.startAs(urgency == Urgency.EMERGENCY);
    Consumer<UnitRegistration.Result> invite = result -> invite(result, terms);
    if (marker.isSet()) {
      fallBack =
          () -> {
            marker.startAs(false);
            markAsNeeded();
            registration.whenRegistered(invite);
          };
    }
    secondTry =
        () -> {
          registration.forget();
          registration.whenRegistered(invite);
        };
    registration.whenRegistered(invite);
  }

  /** Puts a radio's call to the gateway. */
  void offer(UnitInvitation invitation, PrivateCalls.Listener listener) {
    state = State.OFFERED;
    offer = new Offer(invitation, invitation.take(signals));
    dialog = offer.dialog();
    if (invitation.isEncrypted()) {
      media.expectEncryption();
    }
    urgency = invitation.terms().urgency();
    marker.startAs(urgency == Urgency.EMERGENCY);
    if (marker.isSet()) {
      media.claim().openFor(caller);
    }
    events = listener.called(caller, callee, invitation.terms(), this);
  }

  /** The home cannot be reached. */
  void linkLost() {
    finish(state == State.CALLING ? told -> told.refused(Refusal.UNREACHABLE) : Events::ended);
  }

  @Override
  public void ringing() {
    if (state == State.OFFERED) {
      requireNonNull(offer).dialog().ring();
    }
  }

  @Override
  public void accept(CallTerms terms) {
    if (state == State.OFFERED) {
      UnitInvitation invitation = requireNonNull(offer).invitation();
      state = State.CONNECTED;
      offer.dialog().accept(media.answer(invitation.media()), terms);
      marker.established(offer.dialog());
      media.connect(invitation.media());
    }
  }

  @Override
  public void refuse(Refusal refusal) {
    if (state == State.OFFERED) {
      requireNonNull(offer).dialog().refuse(Rejection.of(refusal));
      close();
    }
  }

  @Override
  public void hangUp() {
    refuse(Refusal.DECLINED);
    close();
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    Transmission transmission = transmitter.transmit(talker, false, events);
    if (state == State.OVER) {
      transmitter.withdraw();
    } else {
      markAsNeeded();
    }
    return transmission;
  }

  @Override
  public void urgencyChanged(Urgency now) {
    if (urgency == Urgency.EMERGENCY && now != urgency) {
      transmitter.endEmergency();
      media.claim().cancel();
    }
    urgency = now;
    markAsNeeded();
  }

  private void markAsNeeded() {
    marker.want(
        urgency == Urgency.EMERGENCY || transmitter.isEmergency() || media.claim().isOpen());
  }

  private void invite(UnitRegistration.Result registration, CallTerms terms) {
    if (state != State.CALLING) {
      return;
    }
    switch (registration) {
      case REGISTERED -> {
        CallTerms marked = terms.withUrgency(marker.isSet() ? Urgency.EMERGENCY : Urgency.NORMAL);
        dialog = home.signalling().invite(caller, callee, marked, media.offer(), signals);
      }
      case REFUSED -> signals.refused(Refusal.NOT_ALLOWED, "the caller's registration is refused");
      case UNANSWERED ->
          signals.refused(Refusal.UNREACHABLE, "the caller's REGISTER has no answer");
    }
  }

  private void silent() {
    log.warn("{}: the call from unit {} to {} has gone silent", host.systemName(), caller, callee);
    host.dropped("call-silent");
    finish(Events::ended);
    home.restarted();
  }

  /** Ends the call from the radio's side, after the last of its voice. */
  private void finish(Consumer<Events> outcome) {
    if (state == State.CONNECTED) {
      media.drain();
    }
    Events told = events;
    if (state != State.OVER) {
      close();
      outcome.accept(requireNonNull(told));
    }
  }

  private void close() {
    if (state == State.OVER) {
      return;
    }
    state = State.OVER;
    marker.close();
    transmitter.withdraw();
    media.close();
    if (dialog != null) {
      dialog.hangUp();
    }
    over.accept(this);
  }

  private final class Signals implements Signalling.UnitCallEvents {
    @Override
    public void ringing() {
      fallBack = null;
      requireNonNull(events).ringing();
    }

    @Override
    public void answered(Sdp remote) {
      home.heard();
      state = State.CONNECTED;
      marker.established(requireNonNull(dialog));
      media.connect(remote);
      requireNonNull(events).answered();
      voice.catchUp();
    }

    @Override
    public void refused(Refusal refusal, String reason) {
      log.info("{}: unit {} cannot call {}: {}", host.systemName(), caller, callee, reason);
      Runnable ordinary = fallBack;
      fallBack = null;
      if (ordinary != null
          && dialog != null
          && (refusal == Refusal.NOT_ALLOWED || refusal == Refusal.FAILED)) {
        host.dropped("emergency-refused");
        dialog = null;
        ordinary.run();
      } else {
        host.dropped("call-refused");
        finish(told -> told.refused(refusal));
      }
    }

    @Override
    public void callerForgotten(String reason) {
      Runnable again = secondTry;
      secondTry = null;
      dialog = null;
      if (again == null) {
        refused(Refusal.NOT_ALLOWED, reason);
      } else {
        again.run();
        home.restarted();
      }
    }

    @Override
    public void forwarded(int unit) {
      finish(told -> told.forwarded(unit));
    }

    @Override
    public void changed(Sdp remote, boolean emergency) {
      media.connect(remote);
      if (!marker.changedByPeer(emergency)) {
        return;
      }
      int radio = offer == null ? callee : caller;
      if (emergency) {
        media.claim().openFor(radio);
        voice.declared(radio, Urgency.EMERGENCY);
      } else if (media.claim().isOpen()) {
        media.claim().close();
        voice.declared(radio, Urgency.NORMAL);
      }
    }

    @Override
    public void moved(Sdp remote) {
      media.connect(remote);
    }

    @Override
    public void ended() {
      finish(Events::ended);
    }
  }

  /** Passes on what is said. RTP can overtake the answer, and is then kept for it. */
  private final class Voice implements ChannelEvents {
    /** Two seconds: a 200 that is lost twice. */
    private static final int MAX_EARLY = 100;

    private final List<Consumer<Events>> early = new ArrayList<>();

    @Override
    public void keyedUp(Talker talker) {
      pass(told -> told.keyedUp(talker));
    }

    @Override
    public void voice(VoiceFrame frame) {
      pass(told -> told.voice(frame));
    }

    @Override
    public void unkeyed() {
      pass(Events::unkeyed);
    }

    @Override
    public void encrypted(Talker talker) {
      pass(told -> told.encrypted(talker));
    }

    @Override
    public void declared(int unit, Urgency urgency) {
      pass(told -> told.declared(unit, urgency));
    }

    void catchUp() {
      List<Consumer<Events>> kept = List.copyOf(early);
      early.clear();
      kept.forEach(this::pass);
    }

    private void pass(Consumer<Events> event) {
      if (state == State.CONNECTED) {
        event.accept(requireNonNull(events));
      } else if (state == State.CALLING && early.size() < MAX_EARLY) {
        early.add(event);
      } else {
        host.dropped("not-connected");
      }
    }
  }
}
