package iwf.server.history;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A call's id is the microsecond of its start, in base 36. So ids sort by time, need no counter
 * that survives a restart, and are short enough to read out over the phone.
 */
final class CallIds {
  private final AtomicLong last = new AtomicLong();

  long next(long micros) {
    return last.accumulateAndGet(micros, (before, now) -> Math.max(before + 1, now));
  }

  static String text(long id) {
    return Long.toString(id, Character.MAX_RADIX);
  }

  static OptionalLong parse(String text) {
    try {
      return OptionalLong.of(Long.parseLong(text, Character.MAX_RADIX));
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  static long micros(Instant time) {
    try {
      return Math.addExact(
          Math.multiplyExact(time.getEpochSecond(), 1_000_000L), time.getNano() / 1000);
    } catch (ArithmeticException farAway) {
      return time.isBefore(Instant.EPOCH) ? Long.MIN_VALUE : Long.MAX_VALUE;
    }
  }

  static Instant time(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
