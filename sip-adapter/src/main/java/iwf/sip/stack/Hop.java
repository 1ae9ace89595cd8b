package iwf.sip.stack;

import io.netty.util.NetUtil;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;

/**
 * One end of a SIP hop, with nothing left to look up.
 *
 * @param names for TLS, in lower case. A destination's certificate must have one of them. A
 *     source's was found to have them all.
 */
public record Hop(Transport transport, InetSocketAddress address, Set<String> names) {
  public Hop {
    names = transport == Transport.TLS ? Set.copyOf(names) : Set.of();
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("not resolved: " + address);
    }
  }

  public Hop(Transport transport, InetSocketAddress address) {
    this(transport, address, Set.of());
  }

  public Hop named(Set<String> names) {
    return new Hop(transport, address, names);
  }

  public boolean isSecure() {
    return transport == Transport.TLS;
  }

  /** Whether this is TLS, with one of these names. */
  public boolean proves(Set<String> wanted) {
    return !Collections.disjoint(names, wanted);
  }

  /** Whether what came from here may continue an exchange with that hop. */
  boolean standsFor(Hop earlier) {
    return !earlier.isSecure() || proves(earlier.names);
  }

  public InetAddress host() {
    return address.getAddress();
  }

  /** The address and port as a URI or a Via has them. */
  public String hostPort() {
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(host()), address.getPort());
  }

  @Override
  public String toString() {
    return transport.name().toLowerCase(Locale.ROOT) + "://" + hostPort();
  }
}
