package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.security.Keyring;
import iwf.security.Tls;
import iwf.sip.stack.SipAddress;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who we are, and whom we talk to.
 *
 * @param identity our public service identity, for every role
 * @param domain where our users and groups live
 * @param advertised the address that peers are given where ours is a wildcard
 * @param tls null unless we listen on TLS
 * @param dscp the code point of what we send
 */
public record SignallingSettings(
    McpttId identity,
    String domain,
    List<SipAddress> listen,
    InetAddress advertised,
    List<McpttPeer> peers,
    Keyring keyring,
    @Nullable Tls tls,
    int dscp) {
  public SignallingSettings {
    listen = List.copyOf(listen);
    peers = List.copyOf(peers);
  }

  public SignallingSettings(
      McpttId identity,
      String domain,
      List<SipAddress> listen,
      InetAddress advertised,
      List<McpttPeer> peers,
      Keyring keyring) {
    this(identity, domain, listen, advertised, peers, keyring, null, 0);
  }
}
