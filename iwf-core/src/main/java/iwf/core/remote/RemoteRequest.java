package iwf.core.remote;

import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Abilities.Feature;

/**
 * One user asks another to do something, and is told the outcome in a MESSAGE of its own.
 *
 * @param target the group, or the user who is to be called
 * @param tellUser {@code <notify-remote-user>}
 */
public record RemoteRequest(
    Kind kind, McpttId sender, McpttId recipient, McpttId target, boolean tellUser) {

  /** What is asked, with what the sender and the radio need for it. */
  public enum Kind {
    SELECT_GROUP(Permission.SELECT_GROUP, Refusal.MAY_NOT_SELECT_GROUP, Feature.GROUP_SELECTION),
    CALL_GROUP(Permission.REMOTE_CALL, Refusal.MAY_NOT_REQUEST_GROUP_CALL, Feature.REMOTE_CALLS),
    CALL_USER(Permission.REMOTE_CALL, Refusal.MAY_NOT_REQUEST_PRIVATE_CALL, Feature.REMOTE_CALLS);

    final Permission permission;
    final Refusal withoutPermission;
    final Feature feature;

    Kind(Permission permission, Refusal withoutPermission, Feature feature) {
      this.permission = permission;
      this.withoutPermission = withoutPermission;
      this.feature = feature;
    }
  }
}
