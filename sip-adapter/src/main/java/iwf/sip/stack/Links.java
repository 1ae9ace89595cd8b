package iwf.sip.stack;

import io.netty.channel.ChannelException;
import iwf.sip.stack.SipAddress.Transport;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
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
  private final Map<InetSocketAddress, List<Connection>> connections = new HashMap<>();
  private final Set<InetSocketAddress> hung = new HashSet<>();
  private int count;

  Links(Sockets sockets, Timers timers) {
    this.sockets = sockets;
    this.timers = timers;
  }

  /** Empty if there is no socket to be had. */
  Optional<Link> to(Hop hop) {
    if (hop.transport() == Transport.UDP) {
      return sockets.datagrams(hop);
    }
    Optional<Connection> open = find(hop);
    if (open.isPresent()) {
      return Optional.of(open.get());
    } else if (count >= MAX_CONNECTIONS || sockets.localFor(hop).isEmpty()) {
      return Optional.empty();
    }
    try {
      Connection opening = sockets.connect(hop);
      add(opening);
      return Optional.of(opening);
    } catch (ChannelException outOfDescriptors) {
      return Optional.empty();
    }
  }

  /** A TLS connection serves only the names that it has proved, or is about to (RFC 5923 9). */
  private Optional<Connection> find(Hop hop) {
    for (Connection one : connections.getOrDefault(hop.address(), List.of())) {
      Hop remote = one.remote();
      if (one.isOpen() && remote.transport() == hop.transport() && remote.standsFor(hop)) {
        return Optional.of(one);
      }
    }
    return Optional.empty();
  }

  boolean isConnected(Hop hop) {
    return find(hop).isPresent();
  }

  void disconnect(Hop hop) {
    find(hop)
        .ifPresent(
            connection -> {
              remove(connection);
              connection.close();
            });
  }

  void add(Connection connection) {
    connections
        .computeIfAbsent(connection.remote().address(), a -> new ArrayList<>())
        .add(connection);
    count++;
  }

  void remove(Connection connection) {
    InetSocketAddress address = connection.remote().address();
    List<Connection> there = connections.get(address);
    if (there != null && there.remove(connection)) {
      count--;
      if (there.isEmpty()) {
        connections.remove(address);
      }
    }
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
