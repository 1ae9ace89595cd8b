package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Report;
import iwf.lmr.api.CallTerms;
import iwf.security.MediaPolicy;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Multipart;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A private call that a peer asks for (TS 24.379 11.1.1.3.2, 11.1.1.4.2; TS 29.379 6.10). */
final class IncomingPrivateLeg extends IncomingLeg implements PrivateDialog, PrivateKeys.Outcome {
  private final PrivateInvitation invitation;

  IncomingPrivateLeg(Endpoint endpoint, Legs legs, Offered offered, PrivateInvitation invitation)
      throws Rejection {
    super(
        endpoint, legs, offered, invitation.fromFocus(), PrivateInvitations.answering(invitation));
    this.invitation = invitation;
  }

  /** Opening a PCK takes a while, during which the caller may give up. */
  void openKey(PeerDescription offer) {
    if (!MediaPolicies.protectsSpeech(peer)) {
      proceed(null);
      return;
    }
    legs.privateKeys.receive(peer, invitation, offer, this);
  }

  @Override
  public void keyed(MediaPolicy.Private key, @Nullable String line) {
    if (!isOver()) {
      proceed(key);
    }
  }

  @Override
  public void unkeyed(Rejection why) {
    if (!isOver()) {
      decline(why);
    }
  }

  @Override
  DialogEvents putToCore(RemoteMedia offer) {
    return endpoint.privateSwitchboard().called(invitation, offer, this);
  }

  @Override
  public void ringing() {
    whileUnanswered(() -> transaction.send(provisional(180, contact())));
  }

  @Override
  public void accept(LocalMedia media, CallTerms terms, McpttId callee, Report report) {
    whileUnanswered(
        () -> {
          BodyPart info = Contents.part(CallParameters.accepting(terms, callee));
          answer(
              contact(),
              media,
              !terms.isDuplex(),
              report,
              (ok, sdp) -> Multipart.join(List.of(sdp, info)));
        });
  }

  @Override
  public void refuse(CallTerms offered, Set<Axis> unsupported) {
    Set<Axis> axes = Set.copyOf(unsupported);
    whileUnanswered(() -> decline(CallParameters.refusing(offered, axes)));
  }

  /** A call has one focus. */
  private String contact() {
    Hop local = transaction.local();
    return fromFocus ? endpoint.contact(peer, local) : legs.focusContact(null, peer, local);
  }
}
