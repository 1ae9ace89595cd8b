package iwf.sip.mcptt;

import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;

/** A group call's leg that a peer asks for (TS 24.379 10.1.1.3.2, 10.1.1.4.2, 10.1.2.4.1.1). */
final class IncomingGroupLeg extends IncomingLeg implements Dialog.Incoming {
  private final Invitation invitation;

  IncomingGroupLeg(Endpoint endpoint, Legs legs, Offered offered, Invitation invitation)
      throws Rejection {
    super(endpoint, legs, offered, invitation.fromFocus());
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
    String contact =
        fromFocus
            ? endpoint.contact(transaction.local())
            : focusContact(acceptance.session(), invitation.group(), transaction.local());
    answer(
        contact,
        acceptance.media(),
        /* floorControl= */ true,
        (ok, sdp) -> {
          ok.body(sdp);
          Refusals.warning(acceptance.remark())
              .ifPresent(text -> ok.warning(endpoint.settings.domain(), text));
        });
  }
}
