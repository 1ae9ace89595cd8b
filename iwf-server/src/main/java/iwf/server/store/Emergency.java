package iwf.server.store;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Location;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An emergency as the console keeps it: until it is both over and acknowledged.
 *
 * @param id of this occurrence, so that nobody acknowledges one that they have not seen
 * @param user null if it was in force before the console knew of it
 * @param system null unless a radio's alert
 */
public record Emergency(
    String id,
    Kind kind,
    McpttId target,
    @Nullable McpttId user,
    Instant since,
    @Nullable String system,
    String text,
    @Nullable Location location,
    @Nullable Acknowledgement acknowledged) {

  /** An alert is one user's. The others are states of a group or a private call. */
  public enum Kind {
    ALERT,
    EMERGENCY,
    IMMINENT_PERIL
  }

  /** By the name of a token. */
  public record Acknowledgement(String by, Instant at) {}

  public Emergency with(Acknowledgement given) {
    return new Emergency(id, kind, target, user, since, system, text, location, given);
  }

  public Emergency saying(String newText, @Nullable Location newLocation) {
    return new Emergency(id, kind, target, user, since, system, newText, newLocation, acknowledged);
  }
}
