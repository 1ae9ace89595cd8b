package iwf.lab.mcptt;

import iwf.core.directory.Addressee;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A private call to a phone, which waits for one of the answers here. The gateway runs its floor.
 */
public final class OfferedCall extends PhoneCall {
  private final PrivatePhone owner;
  private final PrivateInvitation invitation;
  private final RemoteMedia offer;
  private final PrivateDialog dialog;
  private final Leg leg;
  private final FloorButton button;

  OfferedCall(
      Site site,
      PrivatePhone owner,
      PrivateInvitation invitation,
      RemoteMedia offer,
      PrivateDialog dialog) {
    super(
        site,
        owner.id(),
        invitation.caller(),
        CallTerms.USUAL
            .withDuplex(offer.floor() == null)
            .withCallerTalkingFirst(offer.floorOptions().implicitRequest())
            .withManualAnswer(invitation.answerMode() == AnswerMode.MANUAL)
            .withUrgency(invitation.indicators().declared()));
    this.owner = owner;
    this.invitation = invitation;
    this.offer = offer;
    this.dialog = dialog;
    this.leg = new Leg(site, new Progress());
    this.button = new FloorButton(site, phone, leg, earpiece);
    leg.offered(dialog);
    site.execute(
        () ->
            site.report(Kind.REQUESTED, radio.user() + " calls " + phone.user() + ": " + terms()));
  }

  /** Who calls, and whether the call was forwarded or transferred. */
  public PrivateInvitation invitation() {
    return invitation;
  }

  public void ring() {
    site.execute(
        () -> {
          site.report(Kind.REQUESTED, phone.user() + " rings");
          dialog.ringing();
        });
  }

  /** Takes the call on the terms offered. */
  public void answer() {
    site.execute(
        () -> {
          site.report(Kind.CALL_SET_UP, phone.user() + " answers " + radio.user());
          leg.accept(
              dialog, offer, options(offer.floorOptions().priority(), false), terms(), phone);
        });
  }

  public void refuse(Refusal refusal) {
    site.execute(
        () -> {
          dialog.refuse(refusal);
          end(Kind.DENIED, phone.user() + " refuses the call: " + refusal);
        });
  }

  /** Answers 606, for the other value on each of these axes. */
  public void demand(Set<Axis> axes) {
    site.execute(
        () -> {
          dialog.refuse(terms(), axes);
          end(Kind.DENIED, phone.user() + " wants other terms for " + axes);
        });
  }

  /** Answers 480 with warning 175, and tells the caller where to call instead. */
  public void forward(Addressee target, Reason reason) {
    List<McpttId> immediate = new ArrayList<>(invitation.trail().immediate());
    List<McpttId> other = new ArrayList<>(invitation.trail().other());
    (reason == Reason.IMMEDIATE ? immediate : other).add(phone);
    refuse(Refusal.FORWARDED);
    owner.send(radio, new Forward(target, reason, new Trail(immediate, other)));
  }

  @Override
  Leg leg() {
    return leg;
  }

  @Override
  CompletableFuture<List<Long>> talkWithFloor(List<VoiceFrame> frames) {
    return button.press(frames, 1);
  }

  @Override
  void abandon() {
    button.deny("the call ended");
  }

  private final class Progress implements Leg.Owner {
    @Override
    public void answered(Leg unused) {
      throw new IllegalStateException("the phone is the callee");
    }

    @Override
    public void over(Leg unused, @Nullable Refusal refusal) {
      end(Kind.CALL_CLEARED, phone.user() + "'s call with " + radio.user() + " ends");
    }

    @Override
    public void floor(Leg unused, FloorMessage message) {
      button.receive(message);
    }

    @Override
    public void changed(Indicators indicators, @Nullable McpttId user) {
      urgency.take(indicators, user);
    }

    @Override
    public void voice(VoiceFrame frame, long arrival) {
      hear(frame, arrival);
    }
  }
}
