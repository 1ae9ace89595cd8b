package iwf.lmr.dmr;

import org.jspecify.annotations.Nullable;

/** A time slot, which carries one transmission at a time on all of a system's repeaters. */
final class Slot {
  /** A transmission, ours or a radio's. */
  interface User {
    boolean isOnAir();

    boolean isEmergency();

    /** A radio's cannot be stopped from here. */
    boolean isOurs();

    default void displaced() {}
  }

  private @Nullable User user;

  /** The first comer keeps it, except from an emergency. Returns whether this one has it now. */
  boolean take(User next) {
    User last = user;
    if (last != null && last != next && last.isOnAir()) {
      if (!next.isEmergency() || last.isEmergency() || (next.isOurs() && !last.isOurs())) {
        return false;
      }
      last.displaced();
    }
    user = next;
    return true;
  }

  /** Ends ours, if it has the slot. */
  void clear() {
    if (user != null && user.isOnAir()) {
      user.displaced();
    }
    user = null;
  }
}
