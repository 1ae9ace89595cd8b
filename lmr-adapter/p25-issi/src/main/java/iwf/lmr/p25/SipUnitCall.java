package iwf.lmr.p25;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall.Refusal;
import iwf.lmr.p25.Signalling.UnitCallEvents;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.Optional;
import java.util.function.Consumer;

/** The dialog of a unit-to-unit call. The homes record its route, so RFC 3261 finds its way. */
final class SipUnitCall extends SipCall {
  /** A radio's INVITE. */
  record Offer(
      Sip sip, ServerTransaction invite, int caller, int callee, CallTerms terms, Sdp media)
      implements Signalling.UnitInvitation {
    @Override
    public boolean isEncrypted() {
      return Parameters.of(invite.request()).isEncrypted();
    }

    @Override
    public void refuse(Rejection rejection) {
      sip.refuse(invite, rejection);
    }

    @Override
    public Signalling.Answerable take(UnitCallEvents events) {
      var call = new SipUnitCall(sip, callee, terms, events);
      call.take(invite);
      return new Taken(call, invite);
    }
  }

  private record Taken(SipCall call, ServerTransaction invite) implements Signalling.Answerable {
    @Override
    public void ring() {
      invite.send(call.sip.response(invite, RINGING, call.ours));
    }

    @Override
    public void accept(Sdp local, CallTerms terms) {
      call.accept(invite, Parameters.unitCall(local, terms));
    }

    @Override
    public void refuse(Rejection rejection) {
      call.refuse(invite, rejection);
    }

    @Override
    public void hangUp() {
      call.hangUp();
    }

    @Override
    public boolean mark(boolean emergency, Consumer<Signalling.Answer> answered) {
      return call.mark(emergency, answered);
    }
  }

  private static final int RINGING = 180;
  private static final int SESSION_PROGRESS = 183;

  private final CallTerms offered;
  private final UnitCallEvents events;
  private boolean rang;

  SipUnitCall(Sip sip, int ourUnit, CallTerms offered, UnitCallEvents events) {
    super(sip, Party.unit(ourUnit), events);
    this.offered = offered;
    this.events = events;
  }

  @Override
  public void provisional(SipResponse response) {
    if (!rang && (response.status() == RINGING || response.status() == SESSION_PROGRESS)) {
      rang = true;
      events.ringing();
    }
  }

  /** A half-duplex radio would never get a word in against a caller who has no floor control. */
  @Override
  public void accepted(SipResponse response) {
    Optional<Sdp> answer = sip.media(response);
    Parameters parameters = Parameters.of(response);
    if (answer.isEmpty()) {
      clear(noStream());
    } else if (parameters.isEncrypted()) {
      clear("the answer is for an encrypted call");
    } else if (offered.isDuplex() && !parameters.terms(offered).isDuplex()) {
      clear("the radio is half duplex");
    } else {
      events.answered(answer.get());
    }
  }

  @Override
  public void refused(SipResponse response) {
    Optional<Integer> target =
        response.address("Contact").flatMap(to -> Party.unitOf(to, sip.settings().home()));
    Rejection rejection = Rejection.in(response).orElse(null);
    if (response.status() / 100 == 3 && target.isPresent()) {
      events.forwarded(target.get());
    } else if (rejection == Rejection.CALLER_NOT_REGISTERED
        || rejection == Rejection.UNKNOWN_CALLER) {
      events.callerForgotten(Sip.reason(response));
    } else {
      events.refused(Rejection.meaning(response, rang), Sip.reason(response));
    }
  }

  @Override
  public void failed(Failure failure) {
    events.refused(rang ? Refusal.NO_ANSWER : Refusal.UNREACHABLE, "no answer");
  }

  @Override
  public SipRequest sending(SipRequest request) {
    return request.method().equals("ACK")
        ? Sip.with(Parameters.channelAvailable(), request)
        : request.add("Allow", Sip.ALLOW);
  }

  private void clear(String reason) {
    hangUp();
    events.refused(Refusal.FAILED, reason);
  }
}
