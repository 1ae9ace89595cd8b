package iwf.core.journal;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Dialog;
import org.jspecify.annotations.Nullable;

/** What only a call's record needs: which legs are its own, and the steps of its radio channels. */
public interface Trace {
  Trace NONE = new Trace() {};

  /** Of our transmission on a radio system. */
  enum Step {
    REQUESTED,
    GRANTED,
    BUSY,
    UNAVAILABLE,
    RELEASED
  }

  /** A peer asks for a leg. {@code fromFocus} if it speaks for a whole call, not for the caller. */
  default void called(Dialog leg, McpttId caller, boolean fromFocus) {}

  /** That leg was refused at once, and began no call. */
  default void turnedAway() {}

  /** We ask for a leg: to a user, or with no invitee to a group's controlling function. */
  default void calling(Dialog leg, McpttId caller, @Nullable McpttId invitee) {}

  /** A radio asks for a private call. */
  default void dialled(String system) {}

  default void channel(String system, Step step) {}

  /** So many frames of a transmission that has just ended never came. */
  default void framesLost(@Nullable McpttId talker, @Nullable String system, int frames) {}
}
