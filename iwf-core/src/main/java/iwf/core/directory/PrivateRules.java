package iwf.core.directory;

import java.time.Duration;

/**
 * What holds for every private call.
 *
 * @param maxCalls beyond so many at once, only emergencies are taken
 * @param ringTime how long a callee may ring, unless TNP1 runs
 * @param immediateForwardings {@code <max-immediate-forwardings>}
 */
public record PrivateRules(
    int maxCalls,
    Duration ringTime,
    Duration maxDuration,
    int immediateForwardings,
    FloorRules floor) {
  public static final PrivateRules DEFAULT =
      new PrivateRules(200, Duration.ofSeconds(45), Duration.ofMinutes(30), 3, FloorRules.DEFAULT);
}
