package iwf.core.signalling;

import iwf.core.media.LocalMedia;
import org.jspecify.annotations.Nullable;

/**
 * Our yes to an invitation.
 *
 * @param session the call's name, if we control it
 * @param report follows the ACK, unless it is {@link Report#NONE}
 */
public record Acceptance(LocalMedia media, @Nullable String session, Remark remark, Report report) {
  /** What the caller is told beside the yes. */
  public enum Remark {
    NONE,
    /** The call was already running. */
    JOINED,
    /** The call goes ahead without some required members. */
    WITHOUT_REQUIRED_MEMBERS
  }
}
