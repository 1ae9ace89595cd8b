package iwf.core.signalling;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A peer's request for a private or first-to-answer call (TS 24.379 11.1.1).
 *
 * @param fromFocus it comes from a controlling function, which then runs the floor
 * @param callees from a controlling function, the one in its mcptt-info; otherwise the entries of
 *     the resource list, or null if there is no list
 * @param toAlias {@code <call-to-functional-alias-ind>}
 * @param calledAlias {@code <called-functional-alias-URI>}
 * @param callerAlias {@code <functional-alias-URI>}
 * @param answerMode Priv-Answer-Mode, else Answer-Mode; null if there is neither
 * @param replaces the leg of ours that an announced transfer names (RFC 3891)
 */
public record PrivateInvitation(
    McpttId caller,
    boolean fromFocus,
    @Nullable List<McpttId> callees,
    boolean firstToAnswer,
    boolean toAlias,
    @Nullable McpttId calledAlias,
    @Nullable McpttId callerAlias,
    @Nullable AnswerMode answerMode,
    Indicators indicators,
    Origin origin,
    Trail trail,
    @Nullable Dialog replaces) {
  /** Why the call is placed. */
  public enum Origin {
    USER,
    /** {@code <call-forwarding-ind>}. */
    FORWARDED,
    /** {@code <call-transfer-ind>}. */
    TRANSFERRED
  }
}
