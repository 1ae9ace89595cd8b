package iwf.lmr.p25;

import iwf.lmr.p25.wire.ControlWord;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides who talks in a group of ours, as the home's master media function (MMF). */
final class Floor {
  private final HomeGroup group;

  /** They would talk on, if they were let. */
  private final Set<RadioSpurt> muted = new LinkedHashSet<>();

  private @Nullable Spurt holder;

  Floor(HomeGroup group) {
    this.group = group;
  }

  boolean isHeldBy(Spurt spurt) {
    return holder == spurt;
  }

  /** Gives a spurt the floor if it is free, or if the spurt outranks whoever has it. */
  boolean take(Spurt spurt) {
    Spurt before = holder;
    if (before != null && !wins(spurt, before)) {
      return false;
    }
    muted.remove(spurt);
    holder = spurt;
    if (before != null) {
      group.ended();
      before.interrupted();
    }
    return true;
  }

  /** It is unmuted when the floor is next free. */
  void await(RadioSpurt spurt) {
    muted.add(spurt);
  }

  /** It is over, whether or not it has the floor. */
  void leave(Spurt spurt) {
    muted.remove(spurt);
    if (holder == spurt) {
      holder = null;
      group.ended();
      // Their voice, if they still have any, contends afresh.
      List.copyOf(muted).forEach(RadioSpurt::unmute);
    }
  }

  /**
   * An emergency comes first, then the pre-emptive class. The rest counts only between radios: the
   * MCPTT side knows nothing of it, and would not give its own floor to the winner.
   */
  private static boolean wins(Spurt asking, Spurt talking) {
    if (talking instanceof RadioSpurt radio && radio.yieldsTo(asking)) {
      return true;
    }
    if (rank(asking) != rank(talking)) {
      return rank(asking) > rank(talking);
    }
    return asking instanceof RadioSpurt
        && talking instanceof RadioSpurt
        && priority(asking) > priority(talking);
  }

  private static int rank(Spurt spurt) {
    if (spurt.isEmergency()) {
      return 2;
    }
    ControlWord talker = spurt.start().talker();
    return talker != null && talker.preemptive() ? 1 : 0;
  }

  private static int priority(Spurt spurt) {
    ControlWord talker = spurt.start().talker();
    return talker == null ? 0 : talker.priority();
  }
}
