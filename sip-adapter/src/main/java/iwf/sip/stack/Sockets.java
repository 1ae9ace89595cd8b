package iwf.sip.stack;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import iwf.security.Tls;
import iwf.security.TlsHandshake.Fault;
import iwf.sip.stack.SipAddress.Transport;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A stack's sockets and their one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty's outcomes are taken by listeners.
final class Sockets {
  private static final Logger LOG = LoggerFactory.getLogger(Sockets.class);
  private static final int MAX_ACCEPTED = 512;
  private static final int MAX_ACCEPTED_PER_HOST = 64;
  private static final int CONNECT_MILLIS = 4000;
  private static final int UDP_BUFFER = 4 << 20;

  private record Listener(Hop local, Channel channel) {}

  private final EventLoopGroup thread;
  private final ChannelGroup channels;
  private final Inbox inbox;
  private final @Nullable Tls tls;
  private final Function<InetAddress, Set<String>> namesAt;
  private final List<Listener> listeners = new ArrayList<>();
  private final Map<InetAddress, Integer> acceptedByHost = new HashMap<>();
  private final int trafficClass;
  private int accepted;

  Sockets(
      String name,
      int dscp,
      Inbox inbox,
      @Nullable Tls tls,
      Function<InetAddress, Set<String>> namesAt) {
    this.trafficClass = dscp << 2;
    this.inbox = inbox;
    this.tls = tls;
    this.namesAt = namesAt;
    this.thread =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("sip-" + name, true), NioIoHandler.newFactory());
    this.channels = new DefaultChannelGroup(thread.next(), true);
  }

  /** Blocks. Nothing is read until {@link #start}. */
  void listen(SipAddress address) throws IOException {
    if (address.transport() == Transport.TLS && tls == null) {
      throw new IOException("cannot listen on " + address + ": there is no certificate");
    }
    InetSocketAddress local;
    try {
      local = address.resolve().address();
    } catch (UnknownHostException e) {
      throw new IOException("cannot listen on " + address + ": unknown host", e);
    }
    ChannelFuture bound = address.transport() == Transport.UDP ? bindUdp(local) : bindTcp(local);
    if (!bound.awaitUninterruptibly().isSuccess()) {
      Throwable cause = bound.cause();
      throw new IOException("cannot listen on " + address + ": " + cause.getMessage(), cause);
    }
    int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    Hop hop = new Hop(address.transport(), new InetSocketAddress(local.getAddress(), port));
    channels.add(bound.channel());
    listeners.add(new Listener(hop, bound.channel()));
  }

  private ChannelFuture bindUdp(InetSocketAddress local) {
    return new Bootstrap()
        .group(thread)
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.AUTO_READ, false)
        .option(ChannelOption.SO_RCVBUF, UDP_BUFFER)
        .option(ChannelOption.IP_TOS, trafficClass)
        .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(0x1000, UDP_BUFFER))
        .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(SipMessage.MAX_SIZE))
        .handler(
            new SimpleChannelInboundHandler<DatagramPacket>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                Hop source = new Hop(Transport.UDP, packet.sender());
                Link link = new Datagrams(listener(context.channel()), source);
                inbox.datagram(ByteBufUtil.getBytes(packet.content()), link);
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                LOG.debug("{}: {}", local, cause.toString());
              }
            })
        .bind(local);
  }

  private ChannelFuture bindTcp(InetSocketAddress local) {
    return new ServerBootstrap()
        .group(thread)
        .channelFactory(
            () -> new NioServerSocketChannel(SelectorProvider.provider(), familyOf(local)))
        .option(ChannelOption.AUTO_READ, false)
        .option(ChannelOption.SO_REUSEADDR, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(ChannelOption.IP_TOS, trafficClass)
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                accept(channel);
              }
            })
        .bind(local);
  }

  /**
   * The JDK marks no IPv4 packet of a TCP socket that is open to both families, as a wildcard is.
   */
  private static @Nullable SocketProtocolFamily familyOf(InetSocketAddress address) {
    InetAddress host = address.getAddress();
    return host instanceof Inet6Address || host.isAnyLocalAddress()
        ? null
        : SocketProtocolFamily.INET;
  }

  private Listener listener(Channel channel) {
    return listeners.stream().filter(l -> l.channel().equals(channel)).findFirst().orElseThrow();
  }

  private void accept(SocketChannel channel) {
    Hop local = listener(channel.parent()).local();
    Hop remote = new Hop(local.transport(), channel.remoteAddress());
    Set<String> names = local.isSecure() ? namesAt.apply(remote.host()) : Set.of();
    if (local.isSecure() && names.isEmpty()) {
      refuseTls(remote, new Fault("unknown_host", "it is not a configured peer"));
      channel.close();
      return;
    }
    if (accepted >= MAX_ACCEPTED
        || acceptedByHost.getOrDefault(remote.host(), 0) >= MAX_ACCEPTED_PER_HOST) {
      inbox.dropped("too_many_connections", remote);
      channel.close();
      return;
    }
    channels.add(channel);
    accepted++;
    acceptedByHost.merge(remote.host(), 1, Integer::sum);
    Connection connection = new Connection(local, remote, channel.newSucceededFuture(), inbox);
    if (local.isSecure()) {
      Tls ours = requireNonNull(tls);
      new TlsGuard(ours, ours.accepting(names), remote.host(), connection::verified)
          .attach(channel);
    }
    inbox.accepted(connection);
    connection.attach();
    channel
        .closeFuture()
        .addListener(
            closed -> {
              accepted--;
              acceptedByHost.computeIfPresent(remote.host(), (h, n) -> n == 1 ? null : n - 1);
              inbox.lost(connection);
            });
  }

  /** Any thread may call it. */
  void refuseTls(Hop remote, Fault fault) {
    requireNonNull(tls).refused(NetUtil.toAddressString(remote.host()), fault);
  }

  void start() {
    thread.execute(() -> listeners.forEach(l -> l.channel().config().setAutoRead(true)));
  }

  List<Hop> bound() {
    return listeners.stream().map(Listener::local).toList();
  }

  /** The listener that suits a destination best. TCP can leave from a UDP listener's address. */
  Optional<Hop> localFor(Hop remote) {
    return listenerFor(remote).map(Listener::local);
  }

  private Optional<Listener> listenerFor(Hop remote) {
    return listeners.stream()
        .filter(
            l ->
                l.local().transport() == remote.transport()
                    || (l.local().transport() == Transport.UDP && !remote.isSecure()))
        .min(
            Comparator.comparingInt((Listener l) -> distance(l.local().host(), remote.host()))
                .thenComparing(l -> l.local().transport() != remote.transport()));
  }

  private static int distance(InetAddress local, InetAddress remote) {
    if (local.isAnyLocalAddress()) {
      return 0;
    }
    if ((local instanceof Inet6Address) != (remote instanceof Inet6Address)) {
      return 2;
    }
    return local.isLoopbackAddress() == remote.isLoopbackAddress() ? 0 : 1;
  }

  /** Empty if we have no UDP socket. */
  Optional<Link> datagrams(Hop remote) {
    return listenerFor(remote).map(listener -> new Datagrams(listener, remote));
  }

  /** Answers leave by the socket that the request came to. */
  Link datagrams(Hop local, InetSocketAddress remote) {
    Listener listener =
        listeners.stream().filter(l -> l.local().equals(local)).findFirst().orElseThrow();
    return new Datagrams(listener, new Hop(Transport.UDP, remote));
  }

  /** Starts to connect, from our listening host, since that is the one the peer admits. */
  Connection connect(Hop remote) {
    Hop local = localFor(remote).orElseThrow();
    NioSocketChannel channel =
        new NioSocketChannel(SelectorProvider.provider(), familyOf(remote.address()));
    channel
        .config()
        .setConnectTimeoutMillis(CONNECT_MILLIS)
        .setKeepAlive(true)
        .setTrafficClass(trafficClass);
    ChannelFuture registered = thread.register(channel);
    ChannelPromise connected = channel.newPromise();
    ChannelPromise usable = remote.isSecure() ? channel.newPromise() : connected;
    Connection connection = new Connection(local, remote, usable, inbox);
    connected.addListener(
        done -> {
          if (!done.isSuccess()) {
            LOG.debug("{}: {}", remote, done.cause().toString());
            channel.close();
          }
        });
    channel.closeFuture().addListener(closed -> inbox.lost(connection));
    registered.addListener(
        done -> {
          channels.add(channel);
          connection.attach();
          if (remote.isSecure()) {
            secure(channel, connection, usable);
          }
          channel.connect(remote.address(), new InetSocketAddress(local.host(), 0), connected);
        });
    return connection;
  }

  /** What is sent waits for {@code usable}, so none of it reaches a far end with another name. */
  private void secure(Channel channel, Connection connection, ChannelPromise usable) {
    Tls ours = requireNonNull(tls);
    Hop remote = connection.remote();
    Consumer<Set<String>> verified =
        names -> {
          connection.verified(names);
          usable.trySuccess();
        };
    new TlsGuard(ours, ours.connecting(remote.names()), remote.host(), verified).attach(channel);
  }

  /** Writes what is queued, closes every socket and ends the thread. */
  CompletableFuture<Void> close() {
    CompletableFuture<Void> closed = new CompletableFuture<>();
    if (!thread.isShuttingDown()) {
      // Netty's shutdown may close channels before it runs queued writes, or not at all.
      thread.execute(
          () ->
              channels
                  .close()
                  .addListener(done -> thread.shutdownGracefully(0, 1, TimeUnit.SECONDS)));
    }
    thread.terminationFuture().addListener(done -> closed.complete(null));
    return closed;
  }

  private final class Datagrams implements Link {
    private final Listener listener;
    private final Hop remote;

    Datagrams(Listener listener, Hop remote) {
      this.listener = listener;
      this.remote = remote;
    }

    @Override
    public Hop local() {
      return listener.local();
    }

    @Override
    public Hop remote() {
      return remote;
    }

    @Override
    public void send(byte[] message) {
      inbox.sent(message, this);
      if (!listener.channel().isWritable()) {
        inbox.dropped("send_failed", remote);
        return;
      }
      listener
          .channel()
          .writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(message), remote.address()))
          .addListener(
              done -> {
                if (!done.isSuccess()) {
                  inbox.dropped("send_failed", remote);
                }
              });
    }
  }
}
