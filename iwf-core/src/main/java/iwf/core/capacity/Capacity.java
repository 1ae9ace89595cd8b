package iwf.core.capacity;

import iwf.lmr.api.Urgency;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shares out calls, talk paths and media ports. An ordinary call gets in while there is room. An
 * urgent one always does, and less urgent ones are told to leave until there is room again. It does
 * not wait for them, so some ports are kept in reserve for it.
 *
 * <p>All loops share it, under a lock that no frame of speech takes.
 */
public final class Capacity {
  /** What there is too little of. */
  public enum Shortage {
    CALLS,
    TALK_PATHS,
    PORTS
  }

  /** One call's share. */
  static final class Share {
    final Runnable evict;
    final int paths;
    final boolean standing;
    Urgency urgency = Urgency.NORMAL;
    boolean talking;

    /** The port pairs that it has opened, some of which it may have closed. */
    int pairs;

    Share(int paths, boolean standing, Runnable evict) {
      this.paths = paths;
      this.standing = standing;
      this.talking = !standing;
      this.evict = evict;
    }

    int pathsHeld() {
      return standing && !talking ? 0 : paths;
    }
  }

  private static final Comparator<Share> FIRST_TO_GO =
      Comparator.<Share, Urgency>comparing(share -> share.urgency)
          .thenComparing(share -> share.talking);

  private final Limits limits;
  private final IntSupplier sparePairs;
  private final Consumer<Shortage> refused;

  /** The oldest first. */
  private final Set<Share> held = new LinkedHashSet<>();

  private final Set<Share> leaving = new LinkedHashSet<>();
  private int paths;

  /**
   * Makes one that holds nothing.
   *
   * @param sparePairs free port pairs less the reserve; negative once that has been drawn on
   * @param refused told each time that an ordinary call or leg is turned away
   */
  public Capacity(Limits limits, IntSupplier sparePairs, Consumer<Shortage> refused) {
    this.limits = limits;
    this.sparePairs = sparePairs;
    this.refused = refused;
  }

  public synchronized int calls() {
    return held.size();
  }

  public synchronized int talkPaths() {
    return paths;
  }

  synchronized boolean take(Share share) {
    Shortage shortage = shortageFor(share);
    if (shortage != null && share.urgency == Urgency.NORMAL) {
      refused.accept(shortage);
      return false;
    }
    // Paths first, since a call that leaves for its path also makes room for a call.
    boolean found = true;
    while (found && lacksPathsFor(share)) {
      found = evictFor(share.urgency, other -> other.pathsHeld() > 0);
    }
    if (held.size() >= limits.calls()) {
      evictFor(share.urgency, other -> true);
    }
    hold(share);
    return true;
  }

  /** Changes a share's state, and keeps the count of paths right. */
  synchronized void revise(Share share, Runnable change) {
    int before = share.pathsHeld();
    change.run();
    if (held.contains(share)) {
      paths += share.pathsHeld() - before;
    }
  }

  /** A call that was told to leave has become more urgent since. */
  synchronized void reprieve(Share share) {
    if (leaving.remove(share)) {
      hold(share);
    }
  }

  synchronized boolean isLeaving(Share share) {
    return leaving.contains(share);
  }

  synchronized void giveBack(Share share) {
    leaving.remove(share);
    if (held.remove(share)) {
      paths -= share.pathsHeld();
    }
  }

  /** Whether a leg may open a pair of ports. An urgent one may, and has the reserve made good. */
  synchronized boolean mayOpenPorts(Urgency urgency) {
    if (urgency == Urgency.NORMAL) {
      boolean spare = sparePairs.getAsInt() > 0;
      if (!spare) {
        refused.accept(Shortage.PORTS);
      }
      return spare;
    }
    boolean found = true;
    while (found && sparePairs.getAsInt() + pairsComing() <= 0) {
      found = evictFor(urgency, other -> other.pairs > 0);
    }
    return true;
  }

  /** Pairs that calls on their way out will give back. */
  synchronized int pairsComing() {
    return leaving.stream().mapToInt(share -> share.pairs).sum();
  }

  private @Nullable Shortage shortageFor(Share share) {
    if (held.size() >= limits.calls()) {
      return Shortage.CALLS;
    } else if (lacksPathsFor(share)) {
      return Shortage.TALK_PATHS;
    }
    return sparePairs.getAsInt() > 0 ? null : Shortage.PORTS;
  }

  private boolean lacksPathsFor(Share share) {
    return share.pathsHeld() > 0 && paths + share.pathsHeld() > limits.talkPaths();
  }

  private void hold(Share share) {
    held.add(share);
    paths += share.pathsHeld();
  }

  /** The least urgent goes; of those, one in which nobody talks; of those, the newest. */
  private boolean evictFor(Urgency urgency, Predicate<Share> helps) {
    Share victim = null;
    for (Share share : held) {
      if (urgency.outranks(share.urgency)
          && helps.test(share)
          && (victim == null || FIRST_TO_GO.compare(share, victim) <= 0)) {
        victim = share;
      }
    }
    if (victim == null) {
      return false;
    }
    giveBack(victim);
    leaving.add(victim);
    victim.evict.run();
    return true;
  }
}
