package iwf.sip.mcptt;

import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import org.jspecify.annotations.Nullable;

/** A group call's leg that a peer asks for (TS 24.379 10.1.1.3.2, 10.1.1.4.2, 10.1.2.4.1.1). */
final class IncomingGroupLeg extends IncomingLeg implements Dialog.Incoming {
  private final Invitation invitation;

  IncomingGroupLeg(Endpoint endpoint, Legs legs, Offered offered, Invitation invitation)
      throws Rejection {
    super(endpoint, legs, offered, invitation.fromFocus(), Invitations.answering(invitation));
    this.invitation = invitation;
  }

  @Override
  DialogEvents putToCore(RemoteMedia offer) {
    return endpoint.switchboard().invited(invitation, offer, this);
  }

  @Override
  public void accept(Acceptance acceptance) {
    whileUnanswered(() -> answer(acceptance));
  }

  private void answer(Acceptance acceptance) {
    answer(
        contact(acceptance.session()),
        acceptance.media(),
        /* floorControl= */ true,
        acceptance.report(),
        (ok, sdp) -> {
          Refusals.warning(acceptance.remark())
              .ifPresent(text -> ok.warning(endpoint.settings.domain(), text));
          return sdp;
        });
  }

  @Override
  public void refuseLike(Dialog refused) {
    whileUnanswered(
        () ->
            decline(
                Refusals.ofRequiredMember(
                    refused instanceof OutgoingLeg leg ? leg.finalStatus() : 0)));
  }

  @Override
  public void awaitRequired() {
    McpttInfo required = McpttInfo.builder().set(InfoKey.REQUIRED, true).build();
    whileUnanswered(
        () -> transaction.send(provisional(183, contact(null)).body(Contents.part(required))));
  }

  private String contact(@Nullable String session) {
    return fromFocus
        ? endpoint.contact(peer, transaction.local())
        : focusContact(session, invitation.group(), transaction.local());
  }
}
