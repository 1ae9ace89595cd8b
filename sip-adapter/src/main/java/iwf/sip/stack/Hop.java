package iwf.sip.stack;

import io.netty.util.NetUtil;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;

/** One end of a SIP hop, with nothing left to look up. */
public record Hop(Transport transport, InetSocketAddress address) {
  public Hop {
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("not resolved: " + address);
    }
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
