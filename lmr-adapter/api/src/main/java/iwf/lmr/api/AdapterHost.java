package iwf.lmr.api;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;

/** What the gateway does for an adapter. Only {@link #execute} may be called from other threads. */
public interface AdapterHost extends AdapterThread {
  /** A task that has yet to run. */
  interface Scheduled {
    /** Does nothing if the task has run. */
    void cancel();
  }

  /** The radio system's name in the settings file. */
  String systemName();

  /** For sockets that an adapter opens by itself. The host marks all of its own as voice. */
  default Dscp dscp() {
    return Dscp.USUAL;
  }

  /** Opens a UDP socket. Port 0 takes a free one. */
  UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener) throws IOException;

  /** Opens a UDP socket on a free even port of the gateway's media range, for RTP. */
  UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException;

  /**
   * Opens a UDP socket in a multicast group. It also receives what it sends there.
   *
   * @param local an address of the network interface to use
   * @param hops how many routers its datagrams may cross, plus one
   */
  UdpSocket openMulticastUdp(
      InetSocketAddress group, InetAddress local, int hops, UdpSocket.Listener listener)
      throws IOException;

  /** Starts to connect to an address that {@link #resolve} has given. */
  TcpConnection connectTcp(InetSocketAddress peer, TcpConnection.Listener listener);

  /**
   * Looks a peer's name up afresh, off this thread. The result is given later, on this thread, and
   * is empty if the name is unknown.
   */
  void resolve(InetSocketAddress peer, Consumer<Optional<InetSocketAddress>> result);

  /** The system can be reached. A link starts as down. Repeats are harmless. */
  void linkUp();

  /** The system cannot be reached. The gateway ends its transmissions in both directions. */
  void linkDown(String cause);

  /**
   * Counts a packet or frame that was thrown away.
   *
   * @param reason a metric label from a small fixed set, such as {@code malformed}
   */
  void dropped(String reason);
}
