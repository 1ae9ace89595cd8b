package iwf.lmr.p25;

import iwf.lmr.p25.wire.PttPacket;
import org.jspecify.annotations.Nullable;

/** One transmission that has the {@link Floor} of a group of ours, or wants it. */
sealed interface Spurt permits RadioSpurt, GatewaySpurt {
  /** Who talks, and how. */
  PttPacket start();

  boolean comesFrom(@Nullable Leg leg);

  /** What is left of it is ordinary, unless its radio says otherwise. */
  void endEmergency();

  /** Another has taken the floor from it. */
  void interrupted();

  default boolean isEmergency() {
    return start().isEmergency();
  }
}
