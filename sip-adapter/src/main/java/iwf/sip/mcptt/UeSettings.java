package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.security.Secret;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How we attach to an MCPTT system as a gateway UE (TS 24.379 5.6.1).
 *
 * @param byRegister tokens go in REGISTER (7.2.1) rather than in PUBLISH (7.2.2)
 */
public record UeSettings(boolean byRegister, Account gateway, List<Account> fronted) {
  public UeSettings {
    fronted = List.copyOf(fronted);
  }

  /**
   * Who one identity of ours is to that system.
   *
   * @param password null if its SIP core does not challenge
   */
  public record Account(
      McpttId ours,
      McpttId mcpttId,
      McpttId publicIdentity,
      String username,
      @Nullable Secret password,
      TokenSource tokens,
      boolean manualAnswer,
      int profileIndex) {}
}
