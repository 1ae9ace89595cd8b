package iwf.sip.stack;

import io.netty.channel.ChannelException;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The loop's view of the sockets: which link leads to a hop. */
final class Links {
  /** Accepted and opened together. */
  private static final int MAX_CONNECTIONS = 1024;

  private static final Duration AVOID_HUNG_TCP = Duration.ofMinutes(5);

  private final Sockets sockets;
  private final Timers timers;
  private final Map<InetSocketAddress, Connection> connections = new HashMap<>();
  private final Set<InetSocketAddress> hung = new HashSet<>();

  Links(Sockets sockets, Timers timers) {
    this.sockets = sockets;
    this.timers = timers;
  }

  /** Empty if there is no socket to be had. */
  Optional<Link> to(Hop hop) {
    if (hop.transport() == Transport.UDP) {
      return sockets.datagrams(hop);
    }
    if (!isConnected(hop)) {
      if (connections.size() >= MAX_CONNECTIONS) {
        return Optional.empty();
      }
      try {
        add(sockets.connect(hop));
      } catch (ChannelException outOfDescriptors) {
        return Optional.empty();
      }
    }
    return Optional.ofNullable(connections.get(hop.address()));
  }

  boolean isConnected(Hop hop) {
    Connection connection = connections.get(hop.address());
    return hop.transport() == Transport.TCP && connection != null && connection.isOpen();
  }

  void disconnect(Hop hop) {
    Connection connection =
        hop.transport() == Transport.TCP ? connections.remove(hop.address()) : null;
    if (connection != null) {
      connection.close();
    }
  }

  void add(Connection connection) {
    connections.put(connection.remote().address(), connection);
  }

  void remove(Connection connection) {
    connections.remove(connection.remote().address(), connection);
  }

  /** A peer answered by UDP what it ignored by TCP: spare the next requests that wait. */
  void tcpHangs(InetSocketAddress peer) {
    if (hung.size() < MAX_CONNECTIONS && hung.add(peer)) {
      timers.schedule(AVOID_HUNG_TCP, () -> hung.remove(peer));
    }
  }

  boolean avoidsTcp(InetSocketAddress peer) {
    return hung.contains(peer);
  }
}
