package iwf.core.alert;

import iwf.core.directory.McpttId;

/**
 * What makes an alert one alert: whose it is, and for whom.
 *
 * @param target a group, or the other party of a private call
 */
public record Subject(McpttId target, McpttId user) {
  /** News of a group's condition belongs to no one user. */
  public static Subject conditionOf(McpttId group) {
    return new Subject(group, group);
  }

  @Override
  public String toString() {
    return target.equals(user) ? target + ": its condition" : target + ": the alert of " + user;
  }
}
