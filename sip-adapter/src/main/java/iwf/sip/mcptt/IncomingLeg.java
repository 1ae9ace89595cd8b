package iwf.sip.mcptt;

import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.List;
import java.util.function.BiConsumer;

/** A leg that a peer asks for, up to its answer. */
abstract sealed class IncomingLeg extends Leg permits IncomingGroupLeg, IncomingPrivateLeg {
  /** An INVITE with an offer that we can use. */
  record Offered(Peer peer, ServerTransaction transaction, PeerDescription offer) {}

  final ServerTransaction transaction;
  final boolean fromFocus;

  private final PeerDescription offer;
  private final SessionTimer timer;
  private final InviteSession session;

  IncomingLeg(Endpoint endpoint, Legs legs, Offered offered, boolean fromFocus) throws Rejection {
    super(endpoint, legs, offered.peer());
    this.transaction = offered.transaction();
    this.fromFocus = fromFocus;
    this.offer = offered.offer();
    this.timer = newTimer(offered.peer(), fromFocus);
    timer.check(transaction.request());
    this.session =
        InviteSession.answer(transaction, offered.peer().routerBackTo(transaction), this);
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
    Offered offered = new Offered(peer, transaction, offer);
    IncomingLeg leg =
        PrivateInvitations.isPrivate(info)
            ? new IncomingPrivateLeg(
                endpoint, legs, offered, PrivateInvitations.read(invite, contents, info, legs))
            : new IncomingGroupLeg(
                endpoint, legs, offered, Invitations.read(invite, info, endpoint, legs));
    legs.add(leg);
    try {
      leg.events = leg.putToCore(offer.media());
    } catch (RuntimeException e) {
      leg.decline(new Rejection(500, "internal_error", ""));
      throw e;
    }
  }

  abstract DialogEvents putToCore(RemoteMedia offer);

  public final void refuse(Refusal refusal) {
    whileUnanswered(() -> decline(Refusals.ofCall(refusal)));
  }

  /** Carries out a command of the core's, unless the peer has withdrawn meanwhile. */
  final void whileUnanswered(Runnable command) {
    endpoint.loop.execute(
        () -> {
          if (!transaction.isAnswered()) {
            command.run();
          }
        });
  }

  /**
   * Sends the 200.
   *
   * @param complete gives it its body, of which the SDP answer is all or part
   */
  final void answer(
      String contact,
      LocalMedia media,
      boolean floorControl,
      BiConsumer<SipResponse, BodyPart> complete) {
    Negotiation negotiation = new Negotiation(media, endpoint.settings.advertised(), floorControl);
    Call.Setup setup = new Call.Setup(session, contact, timer, negotiation, List.of());
    call = new Call(endpoint, this, setup, transaction.request(), offer);
    SipResponse ok = call.ok(transaction).add("P-Asserted-Identity", endpoint.assertedIdentity());
    complete.accept(ok, negotiation.answer(offer));
    session.accept(ok);
  }

  final void decline(Rejection rejection) {
    endpoint.reject(transaction, rejection);
    finish();
  }

  @Override
  final void release() {
    timer.stop();
    session.hangUp();
  }
}
