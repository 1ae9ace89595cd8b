package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.Signalling.CallEvents;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Hop;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.SipStack;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the dialogs of group and unit-to-unit calls share: all but the outcome of our INVITE. */
abstract class SipCall implements Signalling.Dialog, InviteSession.Listener {
  final Sip sip;
  final Party ours;

  private final CallEvents events;
  private @Nullable InviteSession session;

  /** Our side of the call, which a re-INVITE does not change. */
  private @Nullable BodyPart local;

  /** A re-INVITE had no offer, so its ACK will describe the peer's side. */
  private boolean offerless;

  /** What the last INVITE that was accepted said. */
  private boolean emergency;

  SipCall(Sip sip, Party ours, CallEvents events) {
    this.sip = sip;
    this.ours = ours;
    this.events = events;
  }

  final void invite(SipStack stack, Party callee, boolean emergency, BodyPart offer) {
    local = offer;
    this.emergency = emergency;
    SipRequest invite = sip.invite(ours, callee, emergency, offer);
    session = InviteSession.call(stack, invite, sip.hop(), next -> sip.hop(), this);
  }

  /** Takes on the peer's INVITE, to accept or refuse. */
  final void take(ServerTransaction invite) {
    emergency = Priority.isEmergency(invite.request(), false);
    session = InviteSession.answer(invite, next -> sip.hop(), this);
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
  public final boolean mark(boolean wanted, Consumer<Answer> answered) {
    InviteSession call = requireNonNull(session);
    if (call.isInviting()) {
      return false;
    }
    SipRequest invite = sip.reinvite(call.request("INVITE"), ours, wanted, requireNonNull(local));
    call.send(
        sending(invite),
        new ResponseHandler() {
          @Override
          public void response(SipResponse response, Hop source) {
            if (response.isSuccess()) {
              emergency = wanted;
              sip.media(response).ifPresent(events::moved);
            }
            answered.accept(new Answer(response.status(), Sip.reason(response), Duration.ZERO));
          }

          @Override
          public void failed(Failure failure) {
            answered.accept(Answer.NONE);
          }
        });
    return true;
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
    emergency = Priority.isEmergency(request, emergency);
    offerless = offer.isEmpty();
    offer.ifPresent(remote -> events.changed(remote, emergency));
  }

  @Override
  public final void acknowledged(SipRequest ack) {
    if (offerless) {
      offerless = false;
      sip.media(ack).ifPresent(remote -> events.changed(remote, emergency));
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
