package iwf.core.remote;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When to report a location unasked (TS 24.379 13.3.2). With neither trigger, never.
 *
 * @param update a trigger that it lacks stays as it was
 * @param minimum between two reports
 * @param period in seconds
 * @param distance in metres from the last report
 */
public record Reporting(
    boolean update, Duration minimum, @Nullable Trigger period, @Nullable Trigger distance) {

  /** A cause to report, which the report names by its id. */
  public record Trigger(String id, int amount) {}

  boolean isOff() {
    return period == null && distance == null;
  }

  Reporting after(Reporting before) {
    return update
        ? new Reporting(
            false,
            minimum,
            period != null ? period : before.period,
            distance != null ? distance : before.distance)
        : this;
  }
}
