package iwf.core.alert;

import iwf.core.directory.McpttId;
import org.jspecify.annotations.Nullable;

/** Somebody, or some talkgroup, that is told. */
public sealed interface Recipient {
  /** A user of an MCPTT system. */
  record Phone(McpttId user) implements Recipient {
    @Override
    public String toString() {
      return user.toString();
    }
  }

  /** Every radio on the talkgroup that carries a group on one system. */
  record Talkgroup(String system, McpttId group) implements Recipient {
    @Override
    public String toString() {
      return "the radios of " + group.user() + " on " + system;
    }
  }

  /**
   * One radio, on a system that has alarms.
   *
   * @param group on whose talkgroup it is told; null if on none
   */
  record Unit(String system, int unit, @Nullable McpttId group) implements Recipient {
    @Override
    public String toString() {
      return "unit " + unit + " on " + system;
    }
  }
}
