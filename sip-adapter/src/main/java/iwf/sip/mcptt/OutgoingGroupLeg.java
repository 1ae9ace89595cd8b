package iwf.sip.mcptt;

import iwf.core.media.LocalMedia;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Duration;

/** A group call's leg that we ask for (TS 24.379 6.3.2.1.3, 6.3.3.1.2). */
final class OutgoingGroupLeg extends OutgoingLeg {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Invitation invitation;
  private boolean awaitsRequired;

  OutgoingGroupLeg(
      Endpoint endpoint,
      Legs legs,
      Peer peer,
      Invitation invitation,
      LocalMedia offer,
      DialogEvents events) {
    super(
        endpoint,
        legs,
        peer,
        invitation.fromFocus(),
        Invitations.write(invitation),
        invitation.indicators(),
        Negotiation.of(endpoint, peer, offer, /* floorControl= */ true),
        events);
    this.invitation = invitation;
  }

  @Override
  void findKey() throws Rejection {
    proceed(MediaPolicies.ofGroup(endpoint, peer, invitation), null);
  }

  @Override
  Duration patience() {
    return PATIENCE;
  }

  @Override
  String contact(Hop local) {
    return invitation.fromFocus()
        ? focusContact(invitation.session(), invitation.group(), local)
        : endpoint.contact(peer, local);
  }

  @Override
  String psi() {
    return isToMember() ? peer.settings().participating() : peer.settings().controlling();
  }

  /** A group's non-controlling function has the identity of its controlling one. */
  private boolean isToMember() {
    return invitation.fromFocus() && !Invitations.isBetweenFunctions(invitation);
  }

  @Override
  Wording describe(SipRequest invite) {
    return wording;
  }

  @Override
  public void provisional(SipResponse response) {
    super.provisional(response);
    if (!awaitsRequired && saysRequired(response)) {
      awaitsRequired = true;
      events.awaitsRequired();
    }
  }

  private static boolean saysRequired(SipResponse response) {
    try {
      return response.status() == 183 && Contents.of(response).info().is(InfoKey.REQUIRED);
    } catch (Rejection unreadable) {
      return false;
    }
  }

  @Override
  void turnedDown(SipResponse refusal) {
    fail(Refusals.of(refusal, isToMember() ? Refusal.UNKNOWN_USER : Refusal.UNKNOWN_GROUP));
  }
}
