package iwf.core.directory;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How calls start and end on a group that is defined here (TS 24.481 7.2.2).
 *
 * @param maxParticipants MCPTT legs in one call
 * @param maxDuration TNG3, or null for no limit
 * @param endsWithOriginator the call is released when whoever started it leaves
 * @param setupTimeout TNG1: how long a call waits for required members
 * @param minimumToStart how many besides the caller must have answered
 * @param abandonWithoutRequired otherwise the call proceeds without them
 * @param requiredSystems radio systems that a call waits for, as for a required member
 * @param emergencyLimit TNG2, or null if only a person ends an emergency
 */
public record CallRules(
    int maxParticipants,
    @Nullable Duration maxDuration,
    boolean endsWithOriginator,
    Duration setupTimeout,
    int minimumToStart,
    boolean abandonWithoutRequired,
    Set<String> requiredSystems,
    @Nullable Duration emergencyLimit) {

  public static final CallRules DEFAULT =
      new CallRules(250, null, false, Duration.ofSeconds(3), 1, false, Set.of(), null);
}
