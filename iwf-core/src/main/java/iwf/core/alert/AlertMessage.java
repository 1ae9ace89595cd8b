package iwf.core.alert;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A MESSAGE about an alert or a group's condition, either way (TS 24.379 12.1, 12.1a). */
public sealed interface AlertMessage {
  /** The group or user whose system it is sent to. */
  @Nullable McpttId addressee();

  /**
   * To a controlling function.
   *
   * @param addressee the group; null if an ad hoc alert proposes none
   */
  record Request(@Nullable McpttId addressee, News news, @Nullable String clientId)
      implements AlertMessage {}

  /**
   * To one user's participating function.
   *
   * @param group null if it is for this user alone
   */
  record Notification(McpttId addressee, @Nullable McpttId group, News news)
      implements AlertMessage {}

  /**
   * Tells the sender of a request that it was taken (6.3.3.1.20).
   *
   * @param standing how each thing that the request named now stands
   */
  record Receipt(
      McpttId addressee,
      @Nullable McpttId group,
      @Nullable String clientId,
      boolean adHoc,
      Indicators standing)
      implements AlertMessage {}

  /** Who is in an ad hoc alert's group, and who has not acknowledged it (6.3.3.1.24). */
  record Participants(
      McpttId addressee, @Nullable McpttId group, List<McpttId> all, List<McpttId> unacknowledged)
      implements AlertMessage {}
}
