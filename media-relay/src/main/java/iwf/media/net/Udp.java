package iwf.media.net;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import io.netty.util.concurrent.Future;
import iwf.lmr.api.Dscp;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.concurrent.TimeUnit;

/**
 * A UDP socket on one NIO event loop, which is the only thread that may use it.
 *
 * <p>The loop watches the JDK's channel directly. A Netty channel would make a buffer, a packet and
 * an address for each datagram, and a pipeline for each call.
 */
public final class Udp {
  /** Longer ones are cut. */
  private static final int MAX_DATAGRAM = 2048;

  private static final ThreadLocal<ByteBuffer> INBOUND =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(MAX_DATAGRAM));

  private final IoEventLoop loop;
  private final DatagramChannel channel;
  private final InetSocketAddress local;
  private final IoRegistration registration;

  private Udp(
      IoEventLoop loop,
      DatagramChannel channel,
      InetSocketAddress local,
      UdpSocket.Listener listener)
      throws IOException {
    this.loop = loop;
    this.channel = channel;
    this.local = local;
    // On its own loop, Netty registers at once.
    Future<IoRegistration> registered = loop.register(new Reader(channel, listener));
    if (!registered.isSuccess()) {
      throw new IOException("the event loop has stopped", registered.cause());
    }
    this.registration = registered.getNow();
    registration.submit(NioIoOps.READ);
  }

  public static Udp open(
      EventLoop loop, InetSocketAddress local, int dscp, UdpSocket.Listener listener)
      throws IOException {
    if (!loop.inEventLoop()) {
      throw new IllegalStateException("a socket is opened on its own event loop");
    }
    DatagramChannel channel =
        DatagramChannel.open(
            local.getAddress() instanceof Inet4Address
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6);
    try {
      channel
          .setOption(StandardSocketOptions.IP_TOS, Dscp.trafficClass(dscp))
          .bind(local)
          .configureBlocking(false);
      return new Udp(
          (IoEventLoop) loop, channel, (InetSocketAddress) channel.getLocalAddress(), listener);
    } catch (IOException e) {
      channel.close();
      throw new IOException(
          "cannot listen on udp://%s:%d: %s"
              .formatted(local.getHostString(), local.getPort(), e.getMessage()),
          e);
    }
  }

  public InetSocketAddress localAddress() {
    return local;
  }

  /** Never blocks. False if the datagram could not be sent. */
  public boolean send(ByteBuffer datagram, InetSocketAddress recipient) {
    try {
      channel.send(datagram, recipient);
      return !datagram.hasRemaining();
    } catch (IOException | IllegalArgumentException unreachable) {
      return false;
    }
  }

  public void close() {
    registration.cancel();
    try {
      channel.close();
    } catch (IOException gone) {
      // The descriptor is freed even so.
    }
  }

  /** A closed channel keeps its port until the loop has next looked at its sockets. */
  @SuppressWarnings("FutureReturnValueIgnored") // A loop that stops frees every port.
  public void whenFreed(Runnable then) {
    if (!channel.isRegistered()) {
      then.run();
    } else if (!loop.isShuttingDown()) {
      loop.schedule(() -> whenFreed(then), 0, TimeUnit.NANOSECONDS);
    }
  }

  private static final class Reader extends NioSelectableChannelIoHandle<DatagramChannel> {
    private final ByteBuffer buffer = INBOUND.get();
    private final UdpSocket.Listener listener;

    Reader(DatagramChannel channel, UdpSocket.Listener listener) {
      super(channel);
      this.listener = listener;
    }

    /** Speech comes a packet at a time, so a second read would seldom find one. */
    @Override
    protected void handle(DatagramChannel channel, SelectionKey key) {
      try {
        if (channel.receive(buffer.clear()) instanceof InetSocketAddress sender) {
          listener.received(buffer.flip(), sender);
        }
      } catch (IOException closed) {
        // An unconnected socket has no other error.
      }
    }
  }
}
