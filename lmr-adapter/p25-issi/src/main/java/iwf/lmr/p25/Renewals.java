package iwf.lmr.p25;

import iwf.lmr.p25.wire.Party;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives the talkgroups' registrations their turns, so that thousands of them swamp neither the home
 * nor the adapter's thread.
 *
 * <p>With more than can be renewed in each {@code register_every}, renewal alone would be slow to
 * mend a home that has restarted. So the home is asked after one talkgroup in each, just before its
 * renewal. If it had been forgotten, all are registered again.
 */
final class Renewals {
  /** Requests under way at once. The home's answers set the pace. */
  static final int WINDOW = 32;

  /** Routine renewals in each {@code register_every}. */
  static final int PER_INTERVAL = 100;

  private final Home home;
  private final List<Registration> all = new ArrayList<>();
  private final Set<Registration> due = new LinkedHashSet<>();
  private final Set<Registration> underWay = new HashSet<>();
  private long lastSlot;
  private long askedAt;

  /** False from a denial to the next confirmation, in case this home confirms none. */
  private boolean believeDenial = true;

  Renewals(Home home) {
    this.home = home;
    this.lastSlot = home.host().nanoTime();
    this.askedAt = lastSlot;
  }

  void add(Registration registration) {
    all.add(registration);
    due(registration);
  }

  /** Registers each in its turn, but for those with a request under way. */
  void checkAll() {
    lastSlot = home.host().nanoTime();
    all.forEach(this::due);
  }

  /** The home has moved, so the requests under way have gone astray. */
  void renewAll() {
    underWay.clear();
    checkAll();
  }

  /** Whether the last request for any was answered, even if with a refusal. */
  boolean anyAnswered() {
    return all.stream().anyMatch(Registration::isAnswered);
  }

  /** Sends nothing more. Returns the talkgroups that the home may have. */
  List<Party> close() {
    List<Party> leaving = new ArrayList<>();
    for (Registration registration : all) {
      if (registration.close()) {
        leaving.add(registration.talkgroup());
      }
    }
    all.clear();
    due.clear();
    return leaving;
  }

  /** Books a routine renewal, and says how long from now it is. */
  Duration book() {
    long now = home.host().nanoTime();
    long interval = home.settings().registerEvery().toNanos();
    long step = interval / PER_INTERVAL;
    long wait = Math.min(Math.max(lastSlot - now, 0) + step, step * all.size());
    lastSlot = now + wait;
    return Duration.ofNanos(Math.max(wait, interval));
  }

  /** The time that was booked has come. */
  void routine(Registration registration) {
    long now = home.host().nanoTime();
    if (all.size() > PER_INTERVAL && now - askedAt >= home.settings().registerEvery().toNanos()) {
      askedAt = now;
      home.signalling().query(registration.talkgroup(), this::told);
    }
    due(registration);
  }

  void due(Registration registration) {
    if (!underWay.contains(registration)) {
      due.add(registration);
      takeTurns();
    }
  }

  void sent(Registration registration) {
    due.remove(registration);
    underWay.add(registration);
  }

  void settled(Registration registration) {
    underWay.remove(registration);
    takeTurns();
  }

  private void takeTurns() {
    while (underWay.size() < WINDOW && !due.isEmpty() && home.peer().address() != null) {
      due.iterator().next().renew();
    }
  }

  private void told(boolean here) {
    if (!here && believeDenial) {
      checkAll();
    }
    believeDenial = here;
  }
}
