package iwf.lab.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.media.FloorOptions;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A phone on one of the gateway's groups. It answers every call by itself. Any thread may call the
 * public methods, whose results fail with a {@link RefusedException} if the gateway says no.
 */
public final class Phone {
  private final Site site;
  private final Signalling signalling;
  private final McpttId id;
  private final McpttId group;
  private final String client = "urn:uuid:" + UUID.randomUUID();
  private final Earpiece earpiece;
  private final CallUrgency urgency;
  private @Nullable Call call;
  private volatile int priority = 1;
  private volatile @Nullable Constituent through;

  Phone(Site site, Signalling signalling, McpttId id, McpttId group) {
    this.site = site;
    this.signalling = signalling;
    this.id = id;
    this.group = group;
    this.earpiece = new Earpiece(site, id.user());
    this.urgency = new CallUrgency(site, id.user() + "'s call");
  }

  public McpttId id() {
    return id;
  }

  /** Makes later calls on its temporary group go through a group that is regrouped into it. */
  public void callThrough(McpttId constituent) {
    through = new Constituent(constituent, Constituent.Leg.MEMBER);
  }

  /** Sets what later calls and floor requests ask for. */
  public void setPriority(int priority) {
    this.priority = priority;
  }

  public CompletableFuture<Void> affiliate() {
    CompletableFuture<Void> done = site.promise();
    signalling.affiliate(
        group,
        id,
        client,
        new Signalling.AffiliationEvents() {
          @Override
          public void affiliated() {
            site.report(Kind.REGISTERED, id.user() + " affiliates to " + group.user());
            done.complete(null);
          }

          @Override
          public void notAffiliated(Refusal refusal) {
            done.completeExceptionally(new RefusedException(refusal));
          }
        });
    return done;
  }

  /** Starts or joins a call, without asking for the floor. */
  public CompletableFuture<Void> call(GroupType type, boolean broadcast) {
    return call(type, broadcast, Indicators.NONE);
  }

  /** The same, as an emergency or an imminent peril: see {@link Indicators#declaring}. */
  public CompletableFuture<Void> call(GroupType type, boolean broadcast, Indicators indicators) {
    return site.ask(
        () -> {
          Call placed = new Call(indicators);
          call = placed;
          placed.leg.invite(
              signalling,
              new Invitation(group, id, null, client, type, broadcast, null, indicators, through),
              options(OptionalInt.of(priority)));
          return placed.answered;
        });
  }

  /**
   * Asks for the floor, talks in real time once it is granted, and releases.
   *
   * @return when each frame was sent; short if the floor was revoked
   */
  public CompletableFuture<List<Long>> talk(List<VoiceFrame> frames) {
    return site.ask(
        () ->
            call == null
                ? CompletableFuture.failedFuture(new RefusedException(Refusal.NO_SUCH_CALL))
                : call.press(frames));
  }

  /** Upgrades the call in progress, or else starts a prearranged call at this urgency. */
  public CompletableFuture<Void> declare(Urgency wanted) {
    Indicators indicators = Indicators.declaring(wanted);
    return site.ask(
        () -> call == null ? call(GroupType.PREARRANGED, false, indicators) : change(indicators));
  }

  /** Makes the call in progress normal again. */
  public CompletableFuture<Void> cancel(Urgency ended) {
    return change(Indicators.cancelling(ended));
  }

  /** Sends a re-INVITE with any indicators. */
  public CompletableFuture<Void> change(Indicators indicators) {
    return site.ask(
        () ->
            call == null
                ? CompletableFuture.failedFuture(new RefusedException(Refusal.NO_SUCH_CALL))
                : call.leg.change(id, indicators));
  }

  /** Returns as soon as the phone's call has this urgency, with who declared it. */
  public Optional<McpttId> awaitUrgency(Urgency wanted, Duration timeout)
      throws InterruptedException, TimeoutException {
    return urgency.await(wanted, timeout);
  }

  /** Completes when the phone is in no call. */
  public CompletableFuture<Void> callEnded() {
    return site.ask(() -> call == null ? CompletableFuture.completedFuture(null) : call.ended);
  }

  public void hangUp() {
    site.execute(
        () -> {
          if (call != null) {
            call.over(call.leg, null);
          }
        });
  }

  /** Takes the oldest finished transmission, waiting for one if need be. */
  public Reception awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return earpiece.heard.take(timeout);
  }

  DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    Call offered = new Call(Indicators.NONE);
    site.execute(
        () -> {
          if (call != null) {
            // The gateway that had that call has died.
            earpiece.end();
          }
          call = offered;
          offered.leg.accept(dialog, offer, options(offer.floorOptions().priority()), null);
          site.report(Kind.CALL_SET_UP, id.user() + " answers a call from " + invitation.caller());
          urgency.take(invitation.indicators(), invitation.caller());
        });
    return offered.leg;
  }

  private static FloorOptions options(OptionalInt priority) {
    return new FloorOptions(true, priority, false, false, OptionalInt.empty(), OptionalInt.empty());
  }

  private final class Call implements Leg.Owner {
    final Leg leg = new Leg(site, this);
    final CompletableFuture<Void> answered = site.promise();
    final CompletableFuture<Void> ended = site.promise();
    private final FloorButton button = new FloorButton(site, id, leg, earpiece);

    private final Indicators asked;

    Call(Indicators asked) {
      this.asked = asked;
    }

    CompletableFuture<List<Long>> press(List<VoiceFrame> frames) {
      site.report(Kind.KEYED, id.user() + " presses to talk on " + group.user());
      return button.press(frames, priority);
    }

    @Override
    public void answered(Leg unused) {
      site.report(Kind.CALL_SET_UP, id.user() + " calls " + group.user());
      urgency.take(asked, id);
      answered.complete(null);
    }

    @Override
    public void changed(Indicators indicators, @Nullable McpttId user) {
      urgency.take(indicators, user);
    }

    @Override
    public void over(Leg unused, @Nullable Refusal refusal) {
      answered.completeExceptionally(
          new RefusedException(Objects.requireNonNullElse(refusal, Refusal.OTHER)));
      button.deny("the call ended");
      leg.hangUp();
      earpiece.end();
      if (call == this) {
        call = null;
        urgency.reset();
      }
      site.report(Kind.CALL_CLEARED, id.user() + " is out of the call");
      ended.complete(null);
    }

    @Override
    public void floor(Leg unused, FloorMessage message) {
      button.receive(message);
    }

    @Override
    public void voice(VoiceFrame frame, long arrival) {
      earpiece.add(frame, arrival);
    }
  }
}
