package iwf.sip.mcptt;

import iwf.core.media.LocalMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.security.MediaPolicy;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A private call that we place, as its controlling function (TS 24.379 11.1.1.4.1). */
final class OutgoingPrivateLeg extends OutgoingLeg implements PrivateKeys.Outcome {
  /** The core lets a callee ring for 150 s at most, and RFC 3261's Timer C allows 180 s. */
  private static final Duration PATIENCE = Duration.ofSeconds(160);

  private final PrivateSignalling.Request request;
  private final PrivateSignalling.Events progress;
  private boolean rang;

  OutgoingPrivateLeg(
      Endpoint endpoint,
      Legs legs,
      Peer peer,
      PrivateSignalling.Request request,
      LocalMedia offer,
      PrivateSignalling.Events events) {
    super(
        endpoint,
        legs,
        peer,
        /* asFocus= */ peer.settings().gatewayUe() == null,
        PrivateInvitations.naming(request),
        Indicators.declaring(request.terms().urgency()),
        Negotiation.of(endpoint, peer, offer, !request.terms().isDuplex()),
        events);
    this.request = request;
    this.progress = events;
  }

  @Override
  void findKey() {
    if (MediaPolicies.protectsSpeech(peer)) {
      legs.privateKeys.send(
          peer,
          request.caller(),
          request.callee(),
          Indicators.declaring(request.terms().urgency()),
          this);
    } else {
      proceed(null, null);
    }
  }

  @Override
  public void keyed(MediaPolicy.Private key, @Nullable String line) {
    proceed(key, line);
  }

  @Override
  Duration patience() {
    return PATIENCE;
  }

  @Override
  String contact(Hop local) {
    return legs.focusContact(null, peer, local);
  }

  @Override
  String psi() {
    return peer.settings().participating();
  }

  @Override
  Wording describe(SipRequest invite) {
    invite.add("Answer-Mode", request.terms().isManualAnswer() ? "Manual" : "Auto");
    if (request.replaces() != null) {
      Replaces.parse(request.replaces())
          .ifPresentOrElse(
              name -> invite.add("Replaces", name.header()),
              () -> endpoint.meters.dropped("malformed_replaces"));
    }
    return new Wording(PrivateInvitations.write(request), peer);
  }

  @Override
  public void provisional(SipResponse response) {
    super.provisional(response);
    if (response.status() == 180 && !rang) {
      rang = true;
      progress.ringing();
    }
  }

  @Override
  void turnedDown(SipResponse response) {
    Set<Axis> axes = CallParameters.disputed(request.terms(), response);
    if (axes.isEmpty()) {
      Refusal refusal = Refusals.ofUser(response);
      boolean rangOut = refusal == Refusal.NOBODY_AVAILABLE || response.status() == 408;
      fail(rang && rangOut ? Refusal.NO_ANSWER : refusal);
    } else if (finish()) {
      progress.wantsOtherTerms(axes);
    }
  }
}
