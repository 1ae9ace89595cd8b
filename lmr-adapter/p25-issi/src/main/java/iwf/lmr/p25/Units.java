package iwf.lmr.p25;

import iwf.lmr.p25.wire.Party;
import iwf.media.link.Alarm;
import iwf.media.link.Backoff;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps our units registered, at a pace that a home can bear.
 *
 * <p>A home that restarts says nothing, and accepts a renewal as if nothing had happened. So once
 * in each {@code register_every} we ask it whether our stalest unit is registered, and then renew
 * that one. If it had been forgotten, all are registered again. This is also the keep-alive of a
 * link that has no talkgroups.
 */
final class Units implements UnitRegistration.Turns {
  private static final int MAX_UNITS = 100_000;

  /** A hundred REGISTERs a second. */
  private static final Duration PACE = Duration.ofMillis(10);

  /** To ask after when we have no unit. Any answer shows that the home is there. */
  private static final Party NOBODY = Party.unit(0);

  private final Home home;
  private final BooleanSupplier hasTalkgroups;
  private final Map<Integer, UnitRegistration> units = new HashMap<>();
  private final Set<UnitRegistration> stalestFirst = new LinkedHashSet<>();
  private final Set<UnitRegistration> due = new LinkedHashSet<>();

  private final Alarm nextTurn;
  private final Alarm nextProbe;
  private final Backoff backoff = new Backoff();
  private boolean probing;
  private boolean closed;

  /** False from a denial to the next confirmation, in case this home confirms nobody. */
  private boolean believeDenial = true;

  Units(Home home, BooleanSupplier hasTalkgroups) {
    this.home = home;
    this.hasTalkgroups = hasTalkgroups;
    this.nextTurn = new Alarm(home.host());
    this.nextProbe = new Alarm(home.host());
  }

  /** Keeps a unit registered from now on. Returns null if there is no room for it. */
  @Nullable UnitRegistration serve(int unit) {
    UnitRegistration registration = units.get(unit);
    if (registration != null || closed) {
      return registration;
    }
    if (units.size() == MAX_UNITS) {
      home.host().dropped("too-many-units");
      return null;
    }
    registration = new UnitRegistration(home, unit, this);
    units.put(unit, registration);
    stalestFirst.add(registration);
    due(registration);
    return registration;
  }

  boolean serves(int unit) {
    return units.containsKey(unit);
  }

  /** The home asks after a unit, or withdraws it. Returns whether it is ours. */
  boolean queried(int unit) {
    UnitRegistration registration = units.get(unit);
    if (registration != null) {
      due(registration);
    }
    return registration != null;
  }

  /** The home may have none of them. */
  void registerAll() {
    for (UnitRegistration registration : stalestFirst) {
      registration.forget();
      due(registration);
    }
  }

  /** Finds out soon whether the home is there, and still has our units. */
  void check() {
    if (!probing && !closed) {
      nextProbe.set(Duration.ZERO, this::probe);
    }
  }

  /** Sends nothing more. Returns the units that the home may have. */
  List<Party> close() {
    closed = true;
    nextTurn.cancel();
    nextProbe.cancel();
    List<Party> leaving = new ArrayList<>();
    for (UnitRegistration registration : stalestFirst) {
      if (registration.close()) {
        leaving.add(registration.unit());
      }
    }
    return leaving;
  }

  @Override
  public void due(UnitRegistration registration) {
    if (!registration.isPending()) {
      due.add(registration);
    }
    if (!nextTurn.isSet() && !closed) {
      nextTurn.set(Duration.ZERO, this::takeTurn);
    }
  }

  @Override
  public void sent(UnitRegistration registration) {
    due.remove(registration);
    stalestFirst.remove(registration);
    stalestFirst.add(registration);
  }

  /** The queue stands still while the link is down; {@link #registerAll} starts it again. */
  private void takeTurn() {
    if (home.isUp() && !due.isEmpty()) {
      nextTurn.set(PACE, this::takeTurn);
      due.iterator().next().renew();
    }
  }

  private void probe() {
    UnitRegistration stalest =
        stalestFirst.stream().filter(each -> !each.isBackingOff()).findFirst().orElse(null);
    if (home.peer().address() == null || (stalest == null && hasTalkgroups.getAsBoolean())) {
      nextProbe.set(home.settings().registerEvery(), this::probe);
      return;
    }
    long sentAt = home.host().nanoTime();
    boolean expected = stalest != null && stalest.isRegistered();
    probing = true;
    nextProbe.set(Registration.PATIENCE, () -> probeTimedOut(sentAt));
    home.signalling()
        .query(stalest == null ? NOBODY : stalest.unit(), here -> probed(expected, here));
    if (stalest != null) {
      stalest.renew();
    }
  }

  private void probed(boolean expected, boolean here) {
    if (closed) {
      return;
    }
    home.heard();
    probing = false;
    backoff.reset();
    nextProbe.set(home.settings().registerEvery(), this::probe);
    if (here) {
      believeDenial = true;
    } else if (expected && believeDenial) {
      believeDenial = false;
      registerAll();
    }
  }

  private void probeTimedOut(long sentAt) {
    probing = false;
    home.unanswered(sentAt);
    if (!closed) {
      nextProbe.set(home.isUp() ? home.settings().registerEvery() : backoff.next(), this::probe);
    }
  }
}
