package iwf.core.directory;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a user's private calls go instead, and when (TS 24.484 8.3.2.7).
 *
 * @param whenUnreachable which {@code onNoAnswer} implies
 * @param after TNP1
 * @param target null if none has been named
 */
public record ForwardingRule(
    boolean immediately,
    boolean onNoAnswer,
    boolean whenUnreachable,
    Duration after,
    @Nullable Addressee target) {
  public static final ForwardingRule NONE =
      new ForwardingRule(false, false, false, Duration.ofSeconds(15), null);

  public boolean isOn() {
    return immediately || onNoAnswer || whenUnreachable;
  }
}
