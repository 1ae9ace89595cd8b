package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A private call from a phone. Its system is the focus, and runs the floor: a phone that talks
 * first holds it from the answer to the end of its first {@link #talk}.
 */
public final class PlacedCall extends PhoneCall {
  private final Leg leg;
  private final Floor floor;
  private final CompletableFuture<Void> ringing;
  private final CompletableFuture<Void> answered;
  private boolean holdsFloor;

  PlacedCall(Site site, PrivateSignalling signalling, PrivateSignalling.Request request) {
    super(site, request.caller(), request.callee(), request.terms());
    this.leg = new Leg(site, new Progress());
    this.floor = new Floor(site, earpiece);
    this.ringing = site.promise();
    this.answered = site.promise();
    site.execute(
        () -> {
          site.report(Kind.REQUESTED, phone.user() + " calls " + radio.user() + ": " + terms());
          leg.call(signalling, request, options(OptionalInt.of(1), terms().callerTalksFirst()));
        });
  }

  /** Completes when the radio rings, and is cancelled if the call ends without that. */
  public CompletableFuture<Void> ringing() {
    return ringing;
  }

  /** Fails with a {@link RefusedException}, which names the refusal or the axes to change. */
  public CompletableFuture<Void> answered() {
    return answered;
  }

  @Override
  Leg leg() {
    return leg;
  }

  @Override
  CompletableFuture<List<Long>> talkWithFloor(List<VoiceFrame> frames) {
    if (!holdsFloor) {
      floor.giveTo(phone, leg, /* yields= */ false);
    }
    holdsFloor = false;
    return speak(frames, () -> floor.idle(leg));
  }

  @Override
  void abandon() {
    ringing.cancel(false);
    answered.cancel(false);
  }

  private final class Progress implements Leg.Owner {
    @Override
    public void ringing() {
      site.report(Kind.REQUESTED, phone.user() + " hears " + radio.user() + " ring");
      ringing.complete(null);
    }

    @Override
    public void answered(Leg unused) {
      site.report(Kind.CALL_SET_UP, phone.user() + " is connected to " + radio.user());
      holdsFloor = terms().callerTalksFirst();
      if (holdsFloor) {
        floor.giveTo(phone, leg, /* yields= */ false);
      } else if (!terms().isDuplex()) {
        floor.idle(leg);
      }
      answered.complete(null);
    }

    @Override
    public void wantsOtherTerms(Set<Axis> axes) {
      refused(new RefusedException("other terms wanted for " + axes, axes));
    }

    @Override
    public void over(Leg unused, @Nullable Refusal refusal) {
      if (refusal == null) {
        end(Kind.CALL_CLEARED, phone.user() + "'s call with " + radio.user() + " ends");
      } else {
        refused(new RefusedException(refusal));
      }
    }

    private void refused(RefusedException why) {
      answered.completeExceptionally(why);
      end(Kind.DENIED, phone.user() + "'s call is refused: " + why.getMessage());
    }

    @Override
    public void floor(Leg unused, FloorMessage message) {
      floor.receive(leg, message, radio);
    }

    @Override
    public void changed(Indicators indicators, @Nullable McpttId user) {
      urgency.take(indicators, user);
    }

    @Override
    public void voice(VoiceFrame frame, long arrival) {
      if (terms().isDuplex()) {
        hear(frame, arrival);
      } else {
        floor.voice(frame, arrival);
      }
    }
  }
}
