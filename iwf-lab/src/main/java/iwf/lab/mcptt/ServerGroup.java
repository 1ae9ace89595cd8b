package iwf.lab.mcptt;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.media.FloorOptions;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import iwf.core.signalling.Switchboard;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A group that the simulated system controls, with the gateway as its one real participant. Any
 * thread may call the public methods. Speech that comes before its grant is not heard.
 */
public final class ServerGroup {
  private static final int PHONE_SSRC = 0x70686f6e;

  private final Site site;
  private final Signalling signalling;
  private final McpttId id;
  private final Earpiece phones;
  private final Floor floor;
  private final CallUrgency urgency;
  private final CompletableFuture<McpttId> affiliated;
  private final List<Switchboard.Watcher> watchers = new ArrayList<>();
  private Set<String> clients = Set.of();
  private @Nullable Leg leg;
  private CompletableFuture<Leg> call;

  ServerGroup(Site site, Signalling signalling, McpttId id) {
    this.site = site;
    this.signalling = signalling;
    this.id = id;
    this.phones = new Earpiece(site, "the phones");
    this.floor = new Floor(site, phones);
    this.urgency = new CallUrgency(site, "the call on " + id.user());
    this.affiliated = site.promise();
    this.call = site.promise();
  }

  public McpttId id() {
    return id;
  }

  /** Completes with the identity that the gateway first affiliates. */
  public CompletableFuture<McpttId> affiliated() {
    return affiliated;
  }

  /** Completes when the gateway is in a call, as it joins a chat group by itself. */
  public CompletableFuture<Void> inCall() {
    return site.ask(() -> call).thenRun(() -> {});
  }

  /** Grants the gateway's later requests only after a delay. */
  public void delayGrants(Duration delay) {
    floor.delayGrants(delay);
  }

  /** A phone takes the floor, talks in real time, and releases. Gives when each frame was sent. */
  public CompletableFuture<List<Long>> talk(McpttId phone, List<VoiceFrame> frames) {
    CompletableFuture<List<Long>> sent = site.promise();
    return takeFloor(phone)
        .thenComposeAsync(
            unused -> {
              Objects.requireNonNull(leg)
                  .talk(
                      frames,
                      PHONE_SSRC,
                      times -> {
                        site.report(Kind.UNKEYED, phone.user() + " releases");
                        floor.phoneReleased(leg);
                        sent.complete(times);
                      });
              return sent;
            },
            site);
  }

  /**
   * Gives a phone the floor, after setting up a call if there is none, so that another program can
   * send its speech. Gives the gateway's half of the call.
   */
  public CompletableFuture<RemoteMedia> takeFloor(McpttId phone) {
    return site.ask(
            () -> {
              site.report(Kind.KEYED, phone.user() + " presses to talk on " + id.user());
              return callFor(phone, Indicators.NONE);
            })
        .thenApplyAsync(
            up -> {
              floor.giveTo(phone, up, !urgency.isDeclaredBy(phone));
              return up.remote();
            },
            site);
  }

  /** A phone upgrades the call in progress, or else starts one at this urgency. */
  public CompletableFuture<Void> declare(McpttId phone, Urgency wanted) {
    Indicators indicators = Indicators.declaring(wanted);
    return site.ask(
        () ->
            leg == null
                ? callFor(phone, indicators).thenRun(() -> urgency.take(indicators, phone))
                : leg.change(phone, indicators));
  }

  /** A phone makes the call in progress normal again. */
  public CompletableFuture<Void> cancel(McpttId phone, Urgency ended) {
    return site.ask(
        () ->
            leg == null
                ? CompletableFuture.failedFuture(new RefusedException(Refusal.NO_SUCH_CALL))
                : leg.change(phone, Indicators.cancelling(ended)));
  }

  /** Returns as soon as the call has this urgency, with who declared it. */
  public Optional<McpttId> awaitUrgency(Urgency wanted, Duration timeout)
      throws InterruptedException, TimeoutException {
    return urgency.await(wanted, timeout);
  }

  /** Opens a port whose RTP goes on to the gateway from the call's own, as the gateway demands. */
  public int openRelay() throws IOException {
    return site.open(
            0,
            (packet, arrival) -> {
              if (leg != null) {
                leg.sendRtp(packet);
              }
            })
        .address()
        .getPort();
  }

  /** Ends what {@link #takeFloor} began. */
  public void releaseFloor() {
    site.execute(() -> floor.idle(leg));
  }

  /** Takes the oldest finished transmission from the gateway, waiting for one if need be. */
  public Reception awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return phones.heard.take(timeout);
  }

  /** Sends BYE, if there is a call, as when its hang time has run out. */
  public void endCall() {
    site.execute(this::clear);
  }

  DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    Leg joining = new Leg(site, new Events());
    site.execute(
        () -> {
          if (leg != null) {
            clear();
          }
          leg = joining;
          FloorOptions offered = offer.floorOptions();
          joining.accept(
              dialog, offer, options(offered.priority(), offered.implicitRequest()), "lab");
          site.report(
              Kind.CALL_SET_UP, "the gateway calls " + id.user() + " as " + invitation.caller());
          urgency.take(invitation.indicators(), invitation.caller());
          call.complete(joining);
          if (offered.implicitRequest()) {
            floor.request(joining, invitation.caller());
          }
        });
    return joining;
  }

  void publish(McpttId user, @Nullable Set<String> published, @Nullable String publicationId) {
    clients = published == null ? clients : published;
    watchers.forEach(watcher -> watcher.notify(clients, publicationId));
    if (clients.isEmpty()) {
      site.report(Kind.DEREGISTERED, "the gateway leaves " + id.user());
    } else if (affiliated.complete(user)) {
      site.report(Kind.REGISTERED, "the gateway affiliates to " + id.user());
    }
  }

  void watch(Switchboard.Watcher watcher) {
    watchers.add(watcher);
    watcher.notify(clients, null);
  }

  void unwatch(Switchboard.Watcher watcher) {
    watchers.remove(watcher);
  }

  private static FloorOptions options(OptionalInt priority, boolean implicitRequest) {
    return new FloorOptions(
        false, priority, implicitRequest, false, OptionalInt.empty(), OptionalInt.empty());
  }

  private CompletableFuture<Leg> callFor(McpttId phone, Indicators indicators) {
    if (leg == null) {
      if (!affiliated.isDone()) {
        return CompletableFuture.failedFuture(new RefusedException(Refusal.NOT_AFFILIATED));
      }
      leg = new Leg(site, new Events());
      leg.invite(
          signalling,
          new Invitation(
              id,
              phone,
              affiliated.join(),
              null,
              GroupType.PREARRANGED,
              false,
              "lab",
              indicators,
              null),
          options(OptionalInt.of(1), false));
    }
    return call;
  }

  private void clear() {
    Leg old = leg;
    leg = null;
    if (old != null) {
      floor.idle(leg);
      old.hangUp();
      urgency.reset();
      call.cancel(false);
      call = site.promise();
      site.report(Kind.CALL_CLEARED, "the call on " + id.user() + " ends");
    }
  }

  private final class Events implements Leg.Owner {
    @Override
    public void answered(Leg answered) {
      site.report(Kind.CALL_SET_UP, "the gateway answers a call on " + id.user());
      call.complete(answered);
    }

    @Override
    public void over(Leg over, @Nullable Refusal refusal) {
      if (over == leg) {
        call.completeExceptionally(
            new RefusedException(Objects.requireNonNullElse(refusal, Refusal.OTHER)));
        clear();
      }
    }

    @Override
    public void changed(Indicators indicators, @Nullable McpttId user) {
      urgency.take(indicators, user);
    }

    @Override
    public void floor(Leg gateway, FloorMessage message) {
      floor.receive(gateway, message, null);
    }

    @Override
    public void voice(VoiceFrame frame, long arrival) {
      floor.voice(frame, arrival);
    }
  }
}
