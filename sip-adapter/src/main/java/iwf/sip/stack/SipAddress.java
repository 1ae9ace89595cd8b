package iwf.sip.stack;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Locale;

/**
 * An address as it is configured.
 *
 * @param host a name or an IP address
 * @param port 0 to listen on any free port
 */
public record SipAddress(Transport transport, String host, int port) {
  /** How messages travel. */
  public enum Transport {
    UDP,
    TCP,
    TLS;

    /** What a URI needs to name it. */
    public String uriParameter() {
      return this == UDP ? "" : ";transport=" + name().toLowerCase(Locale.ROOT);
    }

    /** Where a URI or a Via names no port (RFC 3261 19.1.2). */
    int usualPort() {
      return this == TLS ? 5061 : SipUri.DEFAULT_PORT;
    }
  }

  /** Looks the host up. This may block, so keep it off the loop. */
  public Hop resolve() throws UnknownHostException {
    return new Hop(transport, new InetSocketAddress(InetAddress.getByName(host), port));
  }

  @Override
  public String toString() {
    String bracketed = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return transport.name().toLowerCase(Locale.ROOT) + "://" + bracketed + ":" + port;
  }
}
