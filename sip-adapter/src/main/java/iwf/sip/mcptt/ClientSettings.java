package iwf.sip.mcptt;

import iwf.core.clients.BindingStore;
import iwf.core.directory.Directory;
import iwf.security.TokenException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/**
 * What serving MCPTT clients takes (TS 24.379 7.3).
 *
 * @param cores one for each SIP core, named by its address. A client is reached through its own
 */
public record ClientSettings(
    List<McpttPeer> cores,
    Directory directory,
    Tokens tokens,
    BindingStore store,
    InstantSource clock) {
  /** Gives the user that a token names. It may block. */
  public interface Tokens {
    String userOf(String token, Instant now) throws TokenException;
  }

  /** Stands for the domain of a SIP core, which speaks for no group or user by itself. */
  public static final String NO_DOMAIN = "clients.invalid";

  long now() {
    return clock.instant().getEpochSecond();
  }

  /** Rounded up, so that nothing ends before the time that its client was given. */
  long after(long seconds) {
    return now() + seconds + 1;
  }
}
