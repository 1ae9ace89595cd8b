package iwf.media.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import iwf.lmr.api.Dscp;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UDP socket on one event loop, which is the only thread that may use it. */
public final class Udp implements UdpSocket {
  private static final Logger log = LoggerFactory.getLogger(Udp.class);

  private final Channel channel;
  private final Runnable sendFailed;

  private Udp(Channel channel, Runnable sendFailed) {
    this.channel = channel;
    this.sendFailed = sendFailed;
  }

  /** For making event loops: epoll where there is one, else NIO. */
  public static IoHandlerFactory bestTransport() {
    return Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
  }

  /**
   * Binds a socket. On its own loop, Netty does so at once. Datagrams are cut at 2048 octets.
   *
   * @param sendFailed told of each datagram that could not be sent
   */
  public static Udp open(
      EventLoop loop, InetSocketAddress local, int dscp, Listener listener, Runnable sendFailed)
      throws IOException {
    if (!loop.inEventLoop()) {
      throw new IllegalStateException("a socket is opened on its own event loop");
    }
    SocketProtocolFamily family =
        local.getAddress() instanceof Inet4Address
            ? SocketProtocolFamily.INET
            : SocketProtocolFamily.INET6;
    Channel channel;
    try {
      channel =
          loop instanceof IoEventLoop io && io.isIoType(EpollIoHandler.class)
              ? new EpollDatagramChannel(family)
              : new NioDatagramChannel(family);
    } catch (RuntimeException e) {
      throw new IOException("cannot make a socket: " + e.getMessage(), e);
    }
    channel.config().setOption(ChannelOption.IP_TOS, Dscp.trafficClass(dscp));
    channel.pipeline().addLast(new Reader(listener, sendFailed));
    ChannelFuture result = loop.register(channel);
    if (result.isSuccess()) {
      result = channel.bind(local);
    }
    Udp socket = new Udp(channel, sendFailed);
    if (!result.isSuccess()) {
      socket.close();
      Throwable cause = result.cause();
      throw new IOException(
          "cannot listen on udp://%s:%d: %s"
              .formatted(local.getHostString(), local.getPort(), cause.getMessage()),
          cause);
    }
    return socket;
  }

  @Override
  public InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  /** An empty buffer for {@link #send(ByteBuf, InetSocketAddress)}. */
  public ByteBuf buffer(int size) {
    return channel.alloc().directBuffer(size);
  }

  @Override
  public void send(ByteBuffer datagram, InetSocketAddress recipient) {
    send(buffer(datagram.remaining()).writeBytes(datagram.duplicate()), recipient);
  }

  /** Takes the buffer over. Netty's write buffer, 64 kB, bounds what may wait. */
  @SuppressWarnings("FutureReturnValueIgnored") // A void promise fails into exceptionCaught.
  public void send(ByteBuf datagram, InetSocketAddress recipient) {
    if (channel.isWritable()) {
      channel.writeAndFlush(new DatagramPacket(datagram, recipient), channel.voidPromise());
    } else {
      datagram.release();
      sendFailed.run();
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a failed close.
  public void close() {
    channel.close();
  }

  private static final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Listener listener;
    private final Runnable sendFailed;

    Reader(Listener listener, Runnable sendFailed) {
      this.listener = listener;
      this.sendFailed = sendFailed;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      listener.received(packet.content().nioBuffer(), packet.sender());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      log.debug("{}: {}", context.channel().localAddress(), cause.toString());
      sendFailed.run();
    }
  }
}
