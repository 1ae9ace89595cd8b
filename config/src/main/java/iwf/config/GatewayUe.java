package iwf.config;

import iwf.core.directory.McpttId;
import iwf.core.directory.Subscribers;
import iwf.security.Secret;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The {@code gateway_ue} section: an MCPTT system knows us as a set of clients, not as a server.
 *
 * @param byRegister tokens go in REGISTER rather than in PUBLISH
 */
public record GatewayUe(boolean byRegister, Account gateway, List<Account> fronted) {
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
      Tokens tokens,
      int profileIndex) {}

  /** Where access tokens come from. */
  public sealed interface Tokens {}

  /** Another program keeps this file up to date. */
  public record TokenFile(Path path) implements Tokens {}

  /** We ask for them (RFC 6749 6). */
  public record RefreshToken(OAuth oauth, Secret token) implements Tokens {}

  /** A token endpoint, and who we are to it. */
  public record OAuth(
      URI endpoint, String clientId, @Nullable Secret clientSecret, @Nullable String scope) {}

  public Subscribers subscribers() {
    return new Subscribers(
        gateway.ours(), fronted.stream().map(Account::ours).collect(Collectors.toSet()));
  }
}
