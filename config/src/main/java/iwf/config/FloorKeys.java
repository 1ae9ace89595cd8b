package iwf.config;

import iwf.core.directory.FloorRules;
import java.time.Duration;
import java.util.Optional;

/** The keys, and their ranges, that groups, users and private calls have in common. */
final class FloorKeys {
  static final Duration SHORTEST = Duration.ofMillis(100);
  static final Duration SECOND = Duration.ofSeconds(1);
  static final Duration DAY = Duration.ofHours(24);

  /** One octet in a floor message (TS 24.380 8.2.3.2). */
  private static final int MAX_PRIORITY = 255;

  /** Floor Granted gives it in seconds, in two octets (8.2.3.3). */
  private static final Duration MAX_TALK = Duration.ofSeconds(65535);

  private FloorKeys() {}

  static Optional<Integer> priority(Value value) {
    return value.number(0, MAX_PRIORITY);
  }

  static Optional<Duration> hangTime(Section keys) {
    return keys.get("hang_time").duration(SHORTEST, DAY);
  }

  static Optional<Duration> maxTalk(Section keys) {
    return keys.get("max_talk").duration(SECOND, MAX_TALK);
  }

  static Optional<Duration> maxHold(Section keys) {
    return keys.get("max_hold").duration(SHORTEST, FloorRules.HOLD_LIMIT);
  }

  static Optional<Duration> maxDuration(Section keys) {
    return keys.get("max_duration").duration(SECOND, DAY);
  }
}
