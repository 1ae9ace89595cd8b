package iwf.sip.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Change;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Urgency;
import iwf.schemas.McpttInfo;
import iwf.security.MediaPolicy;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.InviteSession;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A leg that a peer asks for, up to its answer. */
abstract sealed class IncomingLeg extends Leg
    permits IncomingAdhocLeg, IncomingGroupLeg, IncomingPrivateLeg {
  /** An INVITE with an offer that we can use. */
  record Offered(Peer peer, ServerTransaction transaction, PeerDescription offer, Change asked) {}

  final ServerTransaction transaction;
  final boolean fromFocus;

  private final PeerDescription offer;
  private final Change asked;
  private final SessionTimer timer;
  private final InviteSession session;

  /** The priority that the peer is to be told of after its ACK. */
  private @Nullable Urgency correction;

  IncomingLeg(Endpoint endpoint, Legs legs, Offered offered, boolean fromFocus, McpttInfo naming)
      throws Rejection {
    super(endpoint, legs, offered.peer(), naming);
    this.transaction = offered.transaction();
    this.fromFocus = fromFocus;
    this.offer = offered.offer();
    this.asked = offered.asked();
    this.timer = newTimer(fromFocus);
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
    Indicators indicators = Indications.read(invite, contents, info, peer);
    if (!legs.haveRoom(indicators)) {
      throw Refusals.ofCall(Refusal.NO_RESOURCES);
    }
    PeerDescription offer =
        PeerDescription.offer(
            contents.sdp().orElseThrow(() -> Rejection.unusableMedia("no SDP offer")),
            new PeerDescription.Context(
                endpoint.names,
                List.of(),
                transaction.source().host(),
                MediaPolicies.protectsSpeech(peer)));
    MediaPolicies.checkFloorKey(peer, indicators);

    Offered offered =
        new Offered(peer, transaction, offer, Indications.change(info, indicators, offer));
    if (PrivateInvitations.isPrivate(info)) {
      PrivateInvitation invitation =
          PrivateInvitations.read(invite, contents, info, indicators, legs);
      IncomingPrivateLeg leg = new IncomingPrivateLeg(endpoint, legs, offered, invitation);
      legs.add(leg);
      leg.openKey(offer);
    } else {
      Invitation invitation = Invitations.read(invite, info, indicators, endpoint, legs);
      MediaPolicy.Speech key = MediaPolicies.ofGroup(endpoint, peer, invitation);
      IncomingLeg leg =
          invitation.type() == GroupType.ADHOC && invitation.fromFocus()
              ? new IncomingAdhocLeg(endpoint, legs, offered, invitation)
              : new IncomingGroupLeg(endpoint, legs, offered, invitation);
      legs.add(leg);
      leg.proceed(key);
    }
  }

  /** Puts the invitation to the core, now that its key is known. */
  final void proceed(MediaPolicy.@Nullable Speech key) {
    speechKey = key;
    endpoint.meters.tap().leg(this, transaction.request().callId(), peer.settings().name());
    try {
      events = putToCore(Negotiation.under(policy(), offer.media()));
    } catch (RuntimeException e) {
      decline(new Rejection(500, "internal_error", ""));
      throw e;
    }
  }

  private @Nullable MediaPolicy policy() {
    return MediaPolicies.of(endpoint, peer, speechKey, transaction.source().host());
  }

  abstract DialogEvents putToCore(RemoteMedia offer);

  public final void refuse(Refusal refusal) {
    refuse(refusal, Indicators.NONE);
  }

  public final void refuse(Refusal refusal, Indicators standing) {
    whileUnanswered(
        () -> {
          endpoint.meters.tap().refused(this, refusal);
          decline(wording.refusal(refusal, standing));
        });
  }

  final SipResponse provisional(int status, String contact) {
    return transaction
        .response(status)
        .add("Contact", contact)
        .add("P-Asserted-Identity", endpoint.assertedIdentity());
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
   * @param complete adds any headers, and gives the body, of which the SDP answer is all or part
   */
  final void answer(
      String contact,
      LocalMedia media,
      boolean floorControl,
      Report report,
      BiFunction<SipResponse, BodyPart, BodyPart> complete) {
    Negotiation negotiation = Negotiation.of(endpoint, peer, media, floorControl);
    Call.Setup setup =
        new Call.Setup(peer, wording, session, contact, timer, negotiation, List.of(), policy());
    call = new Call(endpoint, this, setup, transaction.request(), offer);
    SipResponse ok = call.ok(transaction).add("P-Asserted-Identity", endpoint.assertedIdentity());
    call.accept(ok, complete.apply(ok, negotiation.answer(offer)), asked, report);
    correction = correctionFor(report);
  }

  /**
   * A controlling function corrects an urgent call's Resource-Priority by UPDATE. TS 24.379
   * 6.3.3.1.8 does that before the 200, which would keep an emergency waiting for two round trips.
   */
  private @Nullable Urgency correctionFor(Report report) {
    SipRequest invite = transaction.request();
    Urgency declared = asked.indicators().declared();
    Urgency standing = report.indicators().declared();
    Urgency right = standing.outranks(declared) ? standing : declared;
    boolean able = invite.lists("Allow", "UPDATE") || invite.lists("Supported", "100rel");
    boolean wrong = right != Urgency.NORMAL && right != asked.indicators().priority();
    return !fromFocus && able && wrong ? right : null;
  }

  @Override
  public final void acknowledged(SipRequest ack) {
    if (call != null && correction != null) {
      call.correctPriority(correction);
      correction = null;
    }
    super.acknowledged(ack);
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
