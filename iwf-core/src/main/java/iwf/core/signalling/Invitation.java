package iwf.core.signalling;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import org.jspecify.annotations.Nullable;

/**
 * A request to take part in a group call, in either direction.
 *
 * @param invitee whom the controlling function invites; null in a request to that function
 * @param clientId the caller's client, in a request to the controlling function
 * @param type null if a peer did not say
 * @param session the call's name, if the sender is our controlling function or rejoins one of its
 *     calls. It is made of letters, digits and hyphens.
 * @param constituent null unless the group is a regroup's. In an invitation to a non-controlling
 *     function, that function's group is the invitee too.
 */
public record Invitation(
    McpttId group,
    McpttId caller,
    @Nullable McpttId invitee,
    @Nullable String clientId,
    @Nullable GroupType type,
    boolean broadcast,
    @Nullable String session,
    Indicators indicators,
    @Nullable Constituent constituent) {

  /** Whether the controlling function sent it (TS 24.379 6.3.3.1.2). */
  public boolean fromFocus() {
    return invitee != null;
  }
}
