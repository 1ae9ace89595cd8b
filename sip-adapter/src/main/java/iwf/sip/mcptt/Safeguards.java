package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.security.LinkPolicy;
import iwf.security.SharedKey;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What protects one procedure's traffic, and the names that its keys are tied to.
 *
 * @param key the SPK, or the client's CSK; null if the policy needs none
 * @param sendingAs the identity in the derivation of our XML keys (TS 33.180 F.1.4)
 * @param receivingAs the same, for the far end's: each of a server's functions may use its own
 * @param wireName the MCPTT ID by which the far end knows an identity of ours
 */
record Safeguards(
    LinkPolicy policy,
    @Nullable SharedKey key,
    String sendingAs,
    List<String> receivingAs,
    UnaryOperator<McpttId> wireName) {
  /** Between a client and its server, where both directions use the user's MCPTT ID. */
  static Safeguards ofClient(
      LinkPolicy policy, @Nullable SharedKey csk, McpttId user, UnaryOperator<McpttId> wireName) {
    return new Safeguards(policy, csk, user.toString(), List.of(user.toString()), wireName);
  }
}
