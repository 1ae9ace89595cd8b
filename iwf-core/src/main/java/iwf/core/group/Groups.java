package iwf.core.group;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Commands for groups, which live on other loops. They take effect in order. One for a group that
 * does not exist does nothing.
 */
public interface Groups {
  /** A member's alert affiliates them (TS 24.379 12.1.3.1). */
  void affiliate(McpttId group, McpttId user, @Nullable String clientId);

  /**
   * A MESSAGE declared or cancelled the group's condition. A group of ours decides by {@link
   * Condition#cancelledBy}, and takes no declaration this way; another system's believes it.
   */
  void indicated(McpttId group, McpttId by, Indicators indicators);

  /** Gives a group of ours the condition that it had before a restart. */
  void restore(McpttId group, Condition condition);

  /**
   * Plays the alert tone on one system's talkgroup, as this user.
   *
   * @param played always told, within 40 s, on any thread: whether all of it went on the air
   */
  void sound(McpttId group, String system, McpttId user, Consumer<Boolean> played);

  /** Makes a temporary group, or changes who is in it. */
  void form(Formation formation);

  /** Ends a temporary group's call, and the group. */
  void dissolve(McpttId temporary);

  /**
   * A group, ours or another system's, is now part of a temporary one.
   *
   * @param temporary null once it no longer is
   */
  void regroup(McpttId constituent, @Nullable McpttId temporary);
}
