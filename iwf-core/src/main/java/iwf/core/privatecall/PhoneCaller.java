package iwf.core.privatecall;

import iwf.core.capacity.Claim;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A phone's call to our users, until it is answered. Its dialog's events then go to its party. */
final class PhoneCaller implements Ringing.Caller, DialogEvents {
  private final Services services;
  private final PrivateInvitation invitation;
  private final PrivateDialog dialog;
  private final Ringing ringing;
  private final Claim claim;
  private RemoteMedia offer;
  private @Nullable PhoneParty party;

  PhoneCaller(
      Services services, PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    this.services = services;
    this.invitation = invitation;
    this.offer = offer;
    this.dialog = dialog;
    this.ringing = new Ringing(services, invitation, this);
    this.claim =
        services
            .context()
            .allowance()
            .forPrivateCall(invitation.indicators().declared(), offer.floor() == null);
    claim.whenPreempted(ringing::giveWay);
  }

  void start() {
    Indicators asked = invitation.indicators();
    Verdict verdict = invitation.fromFocus() ? Verdict.AS_ASKED : checkCaller();
    if (verdict.refusal() != null) {
      services.context().journal().notConnected(invitation.caller(), null, verdict.refusal());
      dialog.refuse(verdict.refusal(), verdict.standing());
      return;
    }
    // An urgent call or a transfer may turn out to need no room, so it is tried first.
    boolean claimsLate = asked.declared() != Urgency.NORMAL || invitation.replaces() != null;
    if (!claimsLate && !claim.take()) {
      ringing.giveWay();
      return;
    }
    ringing.start(
        CallTerms.USUAL
            .withUrgency(asked.declared())
            .withDuplex(offer.floor() == null)
            .withCallerTalkingFirst(offer.floorOptions().implicitRequest()));
    if (claimsLate && !claim.isReleased() && !claim.take()) {
      ringing.giveWay();
    }
  }

  /** Another system's user has been checked there for private calls (TS 24.379 11.1.1.3.1.1). */
  private Verdict checkCaller() {
    Directory directory = services.context().directory();
    McpttId caller = invitation.caller();
    if (services.context().signalling().clients().serves(caller)
        && !directory.privateCallsOf(caller).allowed()) {
      return new Verdict(Refusal.MAY_NOT_CALL, Indicators.NONE);
    }
    return Verdict.onInvitation(directory, caller, invitation.indicators(), Condition.NORMAL);
  }

  @Override
  public void ringing() {
    dialog.ringing();
  }

  @Override
  public void answered(RadioParty radio, CallTerms terms) {
    openParty()
        .ifPresentOrElse(
            phone ->
                new Conversation(services, radio, phone.id(), terms, claim).connect(phone, terms),
            radio::hangUp);
  }

  @Override
  public void answered(PhoneParty callee, CallTerms terms) {
    openParty()
        .ifPresentOrElse(
            phone -> new PhoneConversation(services, phone, callee, claim).start(terms),
            callee::hangUp);
  }

  @Override
  public void replace(Conversation conversation, CallTerms terms) {
    claim.release();
    openParty().ifPresent(phone -> conversation.connect(phone, terms));
  }

  private Optional<PhoneParty> openParty() {
    McpttPort port =
        services.context().openPort(invitation.caller(), invitation.indicators().declared());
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
    claim.release();
    dialog.refuse(refusal);
  }

  @Override
  public void incompatible(CallTerms offered, Set<Axis> axes) {
    claim.release();
    dialog.refuse(offered, axes);
  }

  @Override
  public void forwarded(McpttId by, Notice.Forward forward) {
    claim.release();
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
  public void changeRequested(Change change, Change.Reply reply) {
    established().changeRequested(change, reply);
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    established().changeAnswered(refusal);
  }

  @Override
  public void reported(Report report) {
    established().reported(report);
  }

  private DialogEvents established() {
    return party == null ? IGNORED : party;
  }

  @Override
  public void ended() {
    if (party != null) {
      party.ended();
    } else {
      claim.release();
      ringing.cancel();
    }
  }
}
