package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.p25.Signalling.Invitation;
import iwf.lmr.p25.Signalling.Rejection;
import iwf.media.link.Alarm;
import iwf.media.link.Peer;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The running adapter: the talkgroups that we serve, and whether their home answers. */
final class ServingRfss implements Home, Peer.Listener, Signalling.Listener {
  /** Within the second that the gateway allows, and time for one retransmission. */
  private static final Duration FAREWELL = Duration.ofMillis(700);

  private final AdapterHost host;
  private final IssiSettings settings;
  private final Peer peer;
  private final Signalling signalling;
  private final Map<Integer, Talkgroup> talkgroups = new LinkedHashMap<>();
  private boolean up;
  private boolean stopped;
  private long lastHeard;

  ServingRfss(AdapterHost host, IssiSettings settings, Signalling.Factory sip) throws IOException {
    this.host = host;
    this.settings = settings;
    this.peer = new Peer(host, settings.peer(), this);
    this.signalling = sip.open(host, settings, peer, this);
    peer.lookUp();
  }

  Channel join(int number, ChannelEvents events) {
    var talkgroup = new Talkgroup(this, number, events);
    if (talkgroups.putIfAbsent(number, talkgroup) != null) {
      throw new IllegalStateException("talkgroup " + number + " is joined already");
    }
    talkgroup.registration().renew();
    return talkgroup;
  }

  CompletableFuture<Void> stop() {
    stopped = true;
    peer.close();
    CompletableFuture<Void> deregistered =
        CompletableFuture.allOf(
            talkgroups.values().stream().map(Talkgroup::close).toArray(CompletableFuture[]::new));
    talkgroups.clear();
    var patience = new Alarm(host);
    patience.set(up ? FAREWELL : Duration.ZERO, () -> deregistered.complete(null));
    return deregistered.thenCompose(
        unused -> {
          patience.cancel();
          return signalling.close();
        });
  }

  @Override
  public AdapterHost host() {
    return host;
  }

  @Override
  public IssiSettings settings() {
    return settings;
  }

  @Override
  public Peer peer() {
    return peer;
  }

  @Override
  public Signalling signalling() {
    return signalling;
  }

  @Override
  public void heard() {
    lastHeard = host.nanoTime();
    if (!up && !stopped) {
      up = true;
      host.linkUp();
      restarted();
    }
  }

  @Override
  public void unanswered(long sentAt) {
    peer.lookUp();
    boolean answersOthers =
        talkgroups.values().stream().anyMatch(talkgroup -> talkgroup.registration().isAnswered());
    if (up && (answersOthers || lastHeard - sentAt > 0)) {
      return;
    }
    up = false;
    talkgroups.values().forEach(Talkgroup::linkLost);
    host.linkDown(
        "%s does not answer at %s:%d"
            .formatted(
                settings.home(), settings.peer().getHostString(), settings.peer().getPort()));
  }

  @Override
  public void restarted() {
    talkgroups.values().forEach(talkgroup -> talkgroup.registration().check());
  }

  @Override
  public void found(boolean moved) {
    if (moved) {
      talkgroups.values().forEach(talkgroup -> talkgroup.registration().renew());
    }
  }

  /** A home that still answers at its last address matters more than its name. */
  @Override
  public void notFound(String cause) {
    if (!up) {
      host.linkDown(cause);
    }
  }

  @Override
  public boolean queried(int number) {
    heard();
    Talkgroup talkgroup = talkgroups.get(number);
    if (talkgroup != null) {
      host.execute(talkgroup.registration()::check);
    }
    return talkgroup != null;
  }

  @Override
  public void invited(Invitation invitation) {
    heard();
    Talkgroup talkgroup = talkgroups.get(invitation.talkgroup());
    if (talkgroup == null) {

      invitation.refuse(Rejection.UNKNOWN_GROUP);
    } else {
      talkgroup.invited(invitation);
    }
  }
}
