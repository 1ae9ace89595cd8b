package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A phone's call to our users, until it is answered. Its dialog's events then go to its party. */
final class PhoneCaller implements Ringing.Caller, DialogEvents {
  private final Services services;
  private final PrivateInvitation invitation;
  private final PrivateDialog dialog;
  private final Ringing ringing;
  private RemoteMedia offer;
  private @Nullable PhoneParty party;

  PhoneCaller(
      Services services, PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    this.services = services;
    this.invitation = invitation;
    this.offer = offer;
    this.dialog = dialog;
    this.ringing = new Ringing(services, invitation, this);
  }

  void start() {
    ringing.start(
        CallTerms.USUAL
            .withDuplex(offer.floor() == null)
            .withCallerTalkingFirst(offer.floorOptions().implicitRequest()));
  }

  @Override
  public void ringing() {
    dialog.ringing();
  }

  @Override
  public void answered(RadioParty radio, CallTerms terms) {
    openParty()
        .ifPresentOrElse(
            phone -> new Conversation(services, radio, terms).connect(phone, phone.id(), terms),
            radio::hangUp);
  }

  @Override
  public void replace(Conversation conversation, CallTerms terms) {
    openParty().ifPresent(phone -> conversation.connect(phone, phone.id(), terms));
  }

  private Optional<PhoneParty> openParty() {
    McpttPort port = services.context().ports().open(invitation.caller());
    if (port == null) {
      services.context().journal().notConnected(invitation.caller(), null, Refusal.NO_RESOURCES);
      refused(Refusal.NO_RESOURCES);
      return Optional.empty();
    }
    party = PhoneParty.calling(invitation, port, dialog, offer);
    return Optional.of(party);
  }

  @Override
  public void refused(Refusal refusal) {
    dialog.refuse(refusal);
  }

  @Override
  public void incompatible(CallTerms offered, Set<Axis> axes) {
    dialog.refuse(offered, axes);
  }

  @Override
  public void forwarded(McpttId by, Notice.Forward forward) {
    dialog.refuse(Refusal.FORWARDED);
    services.context().send(by, invitation.caller(), forward);
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    offer = media;
    if (party != null) {
      party.mediaChanged(media);
    }
  }

  @Override
  public void ended() {
    if (party != null) {
      party.ended();
    } else {
      ringing.cancel();
    }
  }
}
