package iwf.lmr.io;

import iwf.lmr.api.Dscp;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;

/** A UDP socket on an {@link IoThread}. */
public final class UdpPort implements UdpSocket {
  /** Before other sockets, and the timers, get their turn. */
  private static final int READS_PER_TURN = 16;

  private interface Setup {
    void apply(DatagramChannel channel) throws IOException;
  }

  private final IoThread thread;
  private final DatagramChannel channel;
  private final InetSocketAddress local;
  private final Listener listener;
  private final Runnable sendFailed;

  private UdpPort(
      IoThread thread,
      InetSocketAddress address,
      int dscp,
      Setup setup,
      Listener listener,
      Runnable sendFailed)
      throws IOException {
    this.thread = thread;
    this.listener = listener;
    this.sendFailed = sendFailed;
    this.channel =
        DatagramChannel.open(
            address.getAddress() instanceof Inet4Address
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6);
    try {
      channel.setOption(StandardSocketOptions.IP_TOS, Dscp.trafficClass(dscp));
      setup.apply(channel);
      this.local = (InetSocketAddress) channel.bind(address).getLocalAddress();
      thread.register(channel, SelectionKey.OP_READ, this::read);
    } catch (IOException e) {
      channel.close();
      throw new IOException(
          "cannot listen on udp://%s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  /** {@code sendFailed} is told of each datagram that could not be sent. */
  public static UdpPort open(
      IoThread thread, InetSocketAddress local, int dscp, Listener listener, Runnable sendFailed)
      throws IOException {
    return new UdpPort(thread, local, dscp, channel -> {}, listener, sendFailed);
  }

  /** It is bound to the group's address, so that it hears no other group on the same port. */
  public static UdpPort join(
      IoThread thread,
      InetSocketAddress group,
      InetAddress local,
      int hops,
      int dscp,
      Listener listener,
      Runnable sendFailed)
      throws IOException {
    Setup setup =
        channel -> {
          NetworkInterface network = NetworkInterface.getByInetAddress(local);
          if (network == null) {
            throw new IOException(local.getHostAddress() + " is not an address of this machine");
          }
          channel
              .setOption(StandardSocketOptions.SO_REUSEADDR, true)
              .setOption(StandardSocketOptions.IP_MULTICAST_IF, network)
              .setOption(StandardSocketOptions.IP_MULTICAST_TTL, hops)
              .join(group.getAddress(), network);
        };
    return new UdpPort(thread, group, dscp, setup, listener, sendFailed);
  }

  @Override
  public InetSocketAddress localAddress() {
    return local;
  }

  @Override
  public void send(ByteBuffer datagram, InetSocketAddress recipient) {
    int start = datagram.position();
    try {
      channel.send(datagram, recipient);
      if (datagram.hasRemaining()) {
        sendFailed.run();
      }
    } catch (IOException | IllegalArgumentException unresolvedOrUnreachable) {
      sendFailed.run();
    }
    datagram.position(start);
  }

  @Override
  public void close() {
    thread.release(channel);
  }

  private void read() {
    ByteBuffer buffer = thread.inbound;
    for (int i = 0; i < READS_PER_TURN && channel.isOpen(); i++) {
      try {
        if (!(channel.receive(buffer.clear().order(ByteOrder.BIG_ENDIAN))
            instanceof InetSocketAddress sender)) {
          return;
        }
        listener.received(buffer.flip(), sender);
      } catch (IOException closed) {
        return;
      }
    }
  }
}
