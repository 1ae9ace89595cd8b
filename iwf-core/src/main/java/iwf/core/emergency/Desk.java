package iwf.core.emergency;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a call tells the alert desk, which lives on another loop. Nothing is called back. A {@code
 * target} is a group, or the other party of a private call.
 */
public interface Desk {
  /**
   * A member or a radio's user has come or gone. Members that the settings affiliate are not told.
   */
  void affiliation(McpttId group, McpttId user, boolean affiliated);

  /** A radio talks on a group, and its system does not report affiliations. */
  void heard(McpttId group, McpttId user);

  /**
   * An emergency call brings an alert with it. It has been authorised, and may be a repeat.
   *
   * @param system the radio system that it came from; null for MCPTT
   */
  void raise(McpttId target, McpttId user, @Nullable String system, @Nullable Location location);

  /** The end of an emergency call cancels this user's alert too. It has been authorised. */
  void cancel(McpttId target, McpttId user, McpttId by);

  /**
   * A group of ours has a new condition, which is to be stored.
   *
   * @param by who declared or cancelled
   * @param news what to send in a MESSAGE to each recipient: members whom no call tells
   */
  void conditionChanged(
      McpttId group, Condition now, McpttId by, Indicators news, List<McpttId> recipients);

  /** With no call to say it in, a radio's user asks another system to end its group's condition. */
  void requestCancel(McpttId group, McpttId by, Urgency urgency);

  /**
   * For a group's host: runs a task, on any thread, once all that was told so far has been written.
   */
  default void whenStored(Runnable task) {
    task.run();
  }

  /** A call to another system's temporary group was refused because there is no such group. */
  default void regroupMissing(McpttId temporary) {}

  /** The clients on which a member of a group of ours is now affiliated, to outlast a restart. */
  default void clients(McpttId group, McpttId user, Set<String> clients) {}
}
