package iwf.lmr.p25;

import iwf.lmr.p25.Signalling.Answer;
import iwf.lmr.p25.Signalling.Dialog;
import iwf.lmr.p25.Signalling.GroupCallEvents;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Priority;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.ResponseHandler.Failure;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.Optional;

/** The dialog of a call on a talkgroup. */
final class SipGroupCall extends SipCall {
  /** The peer's INVITE. */
  record Offer(Sip sip, ServerTransaction invite, int talkgroup, Sdp media)
      implements Signalling.Invitation {
    @Override
    public boolean isEmergency() {
      return Priority.isEmergency(invite.request(), false);
    }

    @Override
    public boolean isEncrypted() {
      return Parameters.of(invite.request()).isEncrypted();
    }

    @Override
    public Dialog accept(Sdp local, GroupCallEvents events) {
      var call = new SipGroupCall(sip, talkgroup, events);
      call.take(invite);
      call.accept(invite, local.toBody());
      return call;
    }

    @Override
    public void refuse(Rejection rejection) {
      sip.refuse(invite, rejection);
    }
  }

  private final GroupCallEvents events;

  SipGroupCall(Sip sip, int talkgroup, GroupCallEvents events) {
    super(sip, Party.talkgroup(talkgroup), events);
    this.events = events;
  }

  @Override
  public void accepted(SipResponse response) {
    Optional<Sdp> answer = sip.media(response);
    if (answer.isPresent()) {
      events.answered(answer.get());
    } else {
      hangUp();
      events.refused(new Answer(488, noStream(), Duration.ZERO));
    }
  }

  @Override
  public void refused(SipResponse response) {
    events.refused(new Answer(response.status(), Sip.reason(response), Duration.ZERO));
  }

  @Override
  public void failed(Failure failure) {
    events.refused(Answer.NONE);
  }

  /** Peers expect the group's URI here, where RFC 3261 has their Contact. */
  @Override
  public SipRequest sending(SipRequest request) {
    return request.uri(sip.uri(ours)).add("Allow", Sip.ALLOW);
  }
}
