package iwf.schemas;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One {@code <affiliation>} element (TS 24.379 9.3.1). Between servers it names a client; from a
 * client it names a group.
 *
 * @param status {@code affiliating}, {@code affiliated} or {@code deaffiliating}
 * @param expires null if it is absent or is not a date and time
 */
public record Affiliation(
    @Nullable String client,
    @Nullable String group,
    @Nullable String status,
    @Nullable Instant expires) {

  /** As in a PUBLISH to the server that owns the group. */
  public static Affiliation ofClient(String client) {
    return new Affiliation(client, null, null, null);
  }

  /** As in the NOTIFY that confirms it. */
  public Affiliation expiring(Instant at) {
    return new Affiliation(client, group, status, at);
  }
}
