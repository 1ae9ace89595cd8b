package iwf.sip.mcptt;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Another system's ad hoc group call to one user of ours. No talkgroup carries that group, so the
 * core takes it as a private call; to the peer it is a group call's leg.
 */
final class IncomingAdhocLeg extends IncomingLeg implements PrivateDialog {
  private final Invitation invitation;
  private final McpttId invitee;
  private RemoteMedia offer;
  private boolean adapted;

  IncomingAdhocLeg(Endpoint endpoint, Legs legs, Offered offered, Invitation invitation)
      throws Rejection {
    super(endpoint, legs, offered, /* fromFocus= */ true, Invitations.answering(invitation));
    this.invitation = invitation;
    this.invitee = Objects.requireNonNull(invitation.invitee());
    this.offer = offered.offer().media();
  }

  @Override
  DialogEvents putToCore(RemoteMedia media) {
    offer = media;
    return putToCore(media, AnswerMode.AUTO);
  }

  private DialogEvents putToCore(RemoteMedia media, AnswerMode mode) {
    PrivateInvitation call =
        new PrivateInvitation(
            invitation.caller(),
            /* fromFocus= */ true,
            List.of(invitee),
            /* firstToAnswer= */ false,
            /* toAlias= */ false,
            null,
            null,
            mode,
            invitation.indicators(),
            PrivateInvitation.Origin.USER,
            Trail.NONE,
            null);
    return endpoint.privateSwitchboard().called(call, media, this);
  }

  @Override
  public void ringing() {
    whileUnanswered(() -> transaction.send(provisional(180, contact())));
  }

  @Override
  public void accept(LocalMedia media, CallTerms terms, McpttId callee, Report report) {
    whileUnanswered(() -> answer(contact(), media, !terms.isDuplex(), report, (ok, sdp) -> sdp));
  }

  /** A group call has no terms to negotiate, so the radio is called again on its own. */
  @Override
  public void refuse(CallTerms offered, Set<Axis> unsupported) {
    Set<Axis> axes = Set.copyOf(unsupported);
    whileUnanswered(
        () -> {
          if (adapted || axes.contains(Axis.FLOOR_CONTROL)) {
            decline(Refusals.ofCall(Refusal.UNUSABLE_MEDIA));
            return;
          }
          adapted = true;
          boolean callerFirst = offered.callerTalksFirst() != axes.contains(Axis.FIRST_TALKER);
          events =
              putToCore(
                  Negotiation.with(offer, FloorParameters.later(offer.floorOptions(), callerFirst)),
                  axes.contains(Axis.COMMENCEMENT) ? AnswerMode.MANUAL : AnswerMode.AUTO);
        });
  }

  private String contact() {
    return endpoint.contact(peer, transaction.local());
  }
}
