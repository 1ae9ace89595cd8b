package iwf.server.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which calls are wanted. A null matches every call.
 *
 * @param text words that must each be part of the call's id, its reasons, its radio systems, or an
 *     id or name of anybody in it, in any letter case
 * @param group the whole id of the group
 * @param user the whole id of somebody who called, was called, talked or was not reached
 * @param from the earliest start
 * @param to the first start that is too late
 * @param troubled only calls that failed or had a loss
 */
public record Search(
    @Nullable String text,
    @Nullable String group,
    @Nullable String user,
    @Nullable Instant from,
    @Nullable Instant to,
    boolean troubled) {
  public static final Search ALL = new Search(null, null, null, null, null, false);
}
