package iwf.core.directory;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a user's profile says about private calls (TS 24.484 8.3.2).
 *
 * @param answer the Answer-Mode setting; null if the profile has none
 * @param allowed may make and take private calls
 * @param callers who may call; empty for anyone
 * @param duplex the user's radio can talk and listen at once
 * @param aliases the functional aliases that the user holds, each with the aliases that may call
 *     it; empty for any
 */
public record PrivateProfile(
    @Nullable AnswerMode answer,
    boolean allowed,
    Set<McpttId> callers,
    boolean duplex,
    Map<McpttId, Set<McpttId>> aliases,
    ForwardingRule forwarding) {
  public static final PrivateProfile DEFAULT =
      new PrivateProfile(null, true, Set.of(), false, Map.of(), ForwardingRule.NONE);
}
