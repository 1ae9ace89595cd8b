package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.security.Keyring;
import iwf.sip.stack.SipAddress;
import java.net.InetAddress;
import java.util.List;

/**
 * Who we are, and whom we talk to.
 *
 * @param identity our public service identity, for every role
 * @param domain where our users and groups live
 * @param advertised the address that peers are given where ours is a wildcard
 */
public record SignallingSettings(
    McpttId identity,
    String domain,
    List<SipAddress> listen,
    InetAddress advertised,
    List<McpttPeer> peers,
    Keyring keyring) {
  public SignallingSettings {
    listen = List.copyOf(listen);
    peers = List.copyOf(peers);
  }
}
