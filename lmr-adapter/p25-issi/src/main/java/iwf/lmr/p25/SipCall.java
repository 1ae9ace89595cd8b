package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.p25.Signalling.CallEvents;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the dialogs of group and unit-to-unit calls share: all but the outcome of our INVITE. */
abstract class SipCall implements Signalling.Dialog, InviteSession.Listener {
  final Sip sip;
  final Party ours;

  private final CallEvents events;
  private @Nullable InviteSession session;

  /** Our side of the call, which a re-INVITE does not change. */
  private @Nullable BodyPart local;

  /** A re-INVITE with no offer, whose ACK will describe the home's side. */
  private @Nullable SipRequest offerless;

  SipCall(Sip sip, Party ours, CallEvents events) {
    this.sip = sip;
    this.ours = ours;
    this.events = events;
  }

  final void invite(SipStack stack, Party callee, BodyPart offer) {
    local = offer;
    SipRequest invite = sip.invite(ours, callee, offer);
    session = InviteSession.call(stack, invite, sip.home(), next -> sip.home(), this);
  }

  /** Takes on the home's INVITE, to accept or refuse. */
  final void take(ServerTransaction invite) {
    session = InviteSession.answer(invite, next -> sip.home(), this);
  }

  final void accept(ServerTransaction invite, BodyPart answer) {
    local = answer;
    requireNonNull(session).accept(Sip.with(answer, sip.response(invite, 200, ours)));
  }

  final void refuse(ServerTransaction invite, Rejection rejection) {
    requireNonNull(session)
        .refuse(rejection.response(invite, sip.settings().rfss()), rejection.label());
  }

  @Override
  public final void hangUp() {
    requireNonNull(session).hangUp();
  }

  @Override
  public final void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    if (!request.method().equals("INVITE")) {
      Sip.refuseMethod(transaction);
      return;
    }
    Optional<Sdp> offer = sip.media(request);
    if (offer.isEmpty() && Sdp.isIn(request)) {
      sip.refuseMedia(transaction);
      return;
    }
    accept(transaction, requireNonNull(local));
    offerless = offer.isEmpty() ? request : null;
    offer.ifPresent(remote -> events.changed(remote, Sip.marksEmergency(request)));
  }

  @Override
  public final void acknowledged(SipRequest ack) {
    SipRequest invite = offerless;
    offerless = null;
    if (invite != null) {
      sip.media(ack).ifPresent(remote -> events.changed(remote, Sip.marksEmergency(invite)));
    }
  }

  @Override
  public final void ended() {
    events.ended();
  }

  final String noStream() {
    return "the answer has no " + sip.settings().codec() + " stream";
  }
}
