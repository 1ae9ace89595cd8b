package iwf.sip.mcptt;

import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.List;

/** A leg that a peer asks for (TS 24.379 10.1.1.3.2, 10.1.1.4.2, 10.1.2.4.1.1). */
final class IncomingLeg extends Leg implements Dialog.Incoming {
  private final ServerTransaction transaction;
  private final Invitation invitation;
  private final PeerDescription offer;
  private final SessionTimer timer;
  private final InviteSession session;

  private IncomingLeg(
      Endpoint endpoint,
      Legs legs,
      Peer peer,
      ServerTransaction transaction,
      Invitation invitation,
      PeerDescription offer)
      throws Rejection {
    super(endpoint, legs);
    this.transaction = transaction;
    this.invitation = invitation;
    this.offer = offer;
    this.timer = newTimer(peer, invitation.fromFocus());
    timer.check(transaction.request());
    this.session = InviteSession.answer(transaction, peer.routerBackTo(transaction), this);
  }

  /** Makes the checks that need no directory, and puts the invitation to the core. */
  static void receive(Endpoint endpoint, Legs legs, Peer peer, ServerTransaction transaction)
      throws Rejection {
    SipRequest invite = transaction.request();
    Contents contents = Contents.of(invite);
    McpttInfo info = contents.info();
    if (!legs.haveRoom(info.is(InfoKey.EMERGENCY) || info.is(InfoKey.IMMINENT_PERIL))) {
      throw Refusals.ofCall(Refusal.NO_RESOURCES);
    }
    PeerDescription offer =
        PeerDescription.offer(
            contents.sdp().orElseThrow(() -> Rejection.unusableMedia("no SDP offer")),
            new PeerDescription.Context(endpoint.names, List.of(), transaction.source().host()));
    Invitation invitation = Invitations.read(invite, info, endpoint, legs);
    IncomingLeg leg = new IncomingLeg(endpoint, legs, peer, transaction, invitation, offer);
    legs.add(leg);
    try {
      leg.events = endpoint.switchboard().invited(invitation, offer.media(), leg);
    } catch (RuntimeException e) {
      leg.decline(new Rejection(500, "internal_error", ""));
      throw e;
    }
  }

  @Override
  public void accept(Acceptance acceptance) {
    endpoint.loop.execute(() -> answer(acceptance));
  }

  @Override
  public void refuse(Refusal refusal) {
    endpoint.loop.execute(() -> decline(Refusals.ofCall(refusal)));
  }

  private void answer(Acceptance acceptance) {
    if (transaction.isAnswered()) {
      return;
    }
    String contact =
        invitation.fromFocus()
            ? endpoint.contact(transaction.local())
            : focusContact(acceptance.session(), invitation.group(), transaction.local());
    Negotiation negotiation = new Negotiation(acceptance.media(), endpoint.settings.advertised());
    Call.Setup setup = new Call.Setup(session, contact, timer, negotiation, List.of());
    call = new Call(endpoint, this, setup, transaction.request(), offer);
    SipResponse ok =
        call.ok(transaction)
            .add("P-Asserted-Identity", endpoint.assertedIdentity())
            .body(negotiation.answer(offer));
    Refusals.warning(acceptance.remark())
        .ifPresent(text -> ok.warning(endpoint.settings.domain(), text));
    session.accept(ok);
  }

  private void decline(Rejection rejection) {
    if (!transaction.isAnswered()) {
      endpoint.reject(transaction, rejection);
      finish();
    }
  }

  @Override
  void release() {
    timer.stop();
    session.hangUp();
  }
}
