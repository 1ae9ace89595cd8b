package iwf.server.logs;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;

/**
 * Limits each kind of line, which is a logger's message before its arguments are put in, so that a
 * flood of one hides no other. Lines about emergencies always pass, and so does debugging.
 */
final class Throttle {
  static final int BURST = 1000;
  static final int PER_SECOND = 20;

  private static final long COST_MILLIS = 1000 / PER_SECOND;

  /** A library may put its arguments into the message itself. */
  private static final int MAX_KINDS = 2000;

  private static final Pattern URGENT = Pattern.compile("(?i)emergenc|peril|alert|alarm");

  private static final class Kind {
    final boolean urgent;

    /** When its allowance will be whole again. */
    final AtomicLong paidUntil = new AtomicLong();

    final AtomicLong leftOut = new AtomicLong();

    Kind(boolean urgent) {
      this.urgent = urgent;
    }

    boolean admits(long now) {
      long limit = now + BURST * COST_MILLIS;
      // Held to the limit, in case the clock is set back.
      return paidUntil.getAndUpdate(
                  until ->
                      until + COST_MILLIS > limit
                          ? Math.min(until, limit)
                          : Math.max(until, now) + COST_MILLIS)
              + COST_MILLIS
          <= limit;
    }
  }

  private record Key(String logger, String message) {}

  private final Map<Key, Kind> kinds = new ConcurrentHashMap<>();

  boolean isUrgent(ILoggingEvent event) {
    return kindOf(event).urgent
        || (event.getMarkerList() != null && event.getMarkerList().contains(CallLog.EMERGENCY));
  }

  boolean admits(ILoggingEvent event) {
    if (isUrgent(event) || !event.getLevel().isGreaterOrEqual(Level.INFO)) {
      return true;
    }
    Kind kind = kindOf(event);
    boolean admitted = kind.admits(event.getTimeStamp());
    if (!admitted) {
      kind.leftOut.incrementAndGet();
    }
    return admitted;
  }

  private Kind kindOf(ILoggingEvent event) {
    Key key = new Key(event.getLoggerName(), String.valueOf(event.getMessage()));
    Kind known = kinds.get(key);
    if (known != null) {
      return known;
    }
    boolean urgent = URGENT.matcher(key.logger() + key.message()).find();
    return kinds.computeIfAbsent(
        kinds.size() < MAX_KINDS ? key : new Key(key.logger(), urgent ? "(urgent)" : "(any)"),
        none -> new Kind(urgent));
  }

  /** Tells how many lines of each kind were left out since it was last asked. */
  void report(ObjLongConsumer<String> leftOut) {
    kinds.forEach(
        (key, kind) -> {
          long count = kind.leftOut.getAndSet(0);
          if (count > 0) {
            leftOut.accept(key.message(), count);
          }
        });
  }
}
