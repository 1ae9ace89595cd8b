package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.p25.Signalling.Invitation;
import iwf.lmr.p25.Signalling.UnitInvitation;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Rejection;
import iwf.media.link.Alarm;
import iwf.media.link.Peer;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running adapter: the talkgroups and units that we serve, and whether their home answers. */
final class ServingRfss implements Rfss, Home, Peer.Listener, Signalling.Listener {
  private static final Logger log = LoggerFactory.getLogger(ServingRfss.class);

  /** Within the second that the gateway allows, and time for one retransmission. */
  private static final Duration FAREWELL = Duration.ofMillis(700);

  /** Then the port is freed even if the adapter's thread hangs, for the adapter that follows. */
  private static final Duration LAST_MOMENT = Duration.ofMillis(900);

  private final AdapterHost host;
  private final IssiSettings settings;
  private final Peer peer;
  private final Signalling signalling;
  private final Map<Integer, Talkgroup> talkgroups = new LinkedHashMap<>();
  private final Renewals renewals;
  private final Units units;
  private @Nullable UnitCalls unitCalls;
  private boolean up;
  private boolean stopped;
  private long lastHeard;
  private long lastLost;

  ServingRfss(AdapterHost host, IssiSettings settings, Signalling.Factory sip) throws IOException {
    this.host = host;
    this.settings = settings;
    this.lastLost = host.nanoTime();
    this.peer = new Peer(host, settings.peer(), this);
    this.signalling = sip.open(host, settings, peer, this);
    this.renewals = new Renewals(this);
    this.units = new Units(this, () -> !talkgroups.isEmpty());
    peer.lookUp();
  }

  @Override
  public Channel join(int number, ChannelEvents events) {
    var talkgroup = new Talkgroup(this, number, renewals, events);
    if (talkgroups.putIfAbsent(number, talkgroup) != null) {
      throw new IllegalStateException("talkgroup " + number + " is joined already");
    }
    renewals.add(talkgroup.registration());
    return talkgroup;
  }

  PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    if (unitCalls != null) {
      throw new IllegalStateException("private calls are carried already");
    }
    unitCalls = new UnitCalls(this, units, listener);
    return unitCalls;
  }

  @Override
  public CompletableFuture<Void> stop() {
    signalling.closeWithin(LAST_MOMENT);
    Duration farewell = up ? FAREWELL : Duration.ZERO;
    stopped = true;
    up = false;
    peer.close();
    endUnitCalls();
    talkgroups.values().forEach(Talkgroup::close);
    talkgroups.clear();
    var ofGroups = new Farewells(this);
    var ofUnits = new Farewells(this);
    CompletableFuture<Void> deregistered =
        CompletableFuture.allOf(ofGroups.send(renewals.close()), ofUnits.send(units.close()));
    var patience = new Alarm(host);
    patience.set(farewell, () -> deregistered.complete(null));
    return deregistered.thenCompose(
        unused -> {
          patience.cancel();
          int left = ofGroups.abandon() + ofUnits.abandon();
          if (left > 0) {
            log.warn(
                "{}: there was no time to deregister {} talkgroups and units",
                host.systemName(),
                left);
          }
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
  public boolean isUp() {
    return up;
  }

  @Override
  public void heard() {
    lastHeard = host.nanoTime();
    if (!up && !stopped) {
      up = true;
      host.linkUp();
      renewals.checkAll();
      units.registerAll();
    }
  }

  @Override
  public void unanswered(long sentAt) {
    peer.lookUp();
    // A request from before the link was last given up is no news, and there is one per talkgroup.
    if (up ? lastHeard - sentAt > 0 || answersOthers() : lastLost - sentAt > 0) {
      return;
    }
    up = false;
    lastLost = host.nanoTime();
    talkgroups.values().forEach(Talkgroup::linkLost);
    endUnitCalls();
    host.linkDown(
        "%s does not answer at %s:%d"
            .formatted(
                settings.home(), settings.peer().getHostString(), settings.peer().getPort()));
  }

  @Override
  public void restarted() {
    renewals.checkAll();
    units.check();
  }

  @Override
  public void found(boolean moved) {
    if (moved) {
      renewals.renewAll();
      units.registerAll();
      units.check();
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
  public boolean queried(Party party) {
    heard();
    if (party.isUnit()) {
      return units.queried(party.id());
    }
    Talkgroup talkgroup = talkgroups.get(party.id());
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

  @Override
  public void invited(UnitInvitation invitation) {
    heard();
    if (unitCalls == null || stopped) {
      invitation.refuse(Rejection.CALLEE_NOT_HERE);
    } else {
      unitCalls.invited(invitation);
    }
  }

  /** With many talkgroups, the last answer for some is too old to say anything. */
  private boolean answersOthers() {
    Duration recent = settings.registerEvery().plus(Registration.PATIENCE);
    return host.nanoTime() - lastHeard < recent.toNanos() && renewals.anyAnswered();
  }

  private void endUnitCalls() {
    if (unitCalls != null) {
      unitCalls.linkLost();
    }
  }
}
