package iwf.lmr.websocket.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Dscp;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLException;

/** The listening socket. Its thread does the TLS and the framing, so strangers cost no speech. */
public final class Server {
  /** The PEM files for {@code wss://}. */
  public record Tls(Path certificate, Path privateKey) {
    SslContext load() throws IOException {
      try {
        return SslContextBuilder.forServer(certificate.toFile(), privateKey.toFile())
            .protocols("TLSv1.3", "TLSv1.2")
            .build();
      } catch (IllegalArgumentException | SSLException e) {
        throw new IOException(
            e.getMessage()
                + ". Give a certificate chain in PEM, and a key in PEM that starts with BEGIN PRIVATE KEY",
            e);
      }
    }
  }

  /**
   * Where and whom to serve.
   *
   * @param patience how long a new connection has to say hello
   */
  public record Options(
      InetSocketAddress listen, Optional<Tls> tls, Token token, Duration patience) {}

  private static final int MAX_HEADERS = 8192;

  /** What the kernel holds for a slow client is late speech that we can no longer drop. */
  private static final int SEND_BUFFER = 128 * 1024;

  private final EventLoopGroup thread;

  /** Closed by name, since a loop that shuts down at once may leave its sockets open. */
  private final ChannelGroup sockets;

  private Server(EventLoopGroup thread) {
    this.thread = thread;
    this.sockets = new DefaultChannelGroup(thread.next(), true);
  }

  public static Server open(Options options, AdapterHost host, Connection.Listener listener)
      throws IOException {
    SslContext tls = options.tls().isPresent() ? options.tls().get().load() : null;
    Inbox inbox = new Inbox(host);
    // The JDK marks no IPv4 packet of a socket that is open to both families.
    SocketProtocolFamily family =
        options.listen().getAddress() instanceof Inet4Address ip && !ip.isAnyLocalAddress()
            ? SocketProtocolFamily.INET
            : null;
    Lobby lobby = new Lobby(host.systemName(), inbox, options.patience());
    EventLoopGroup thread =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("websocket-" + host.systemName(), true),
            NioIoHandler.newFactory());
    Server server = new Server(thread);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channelFactory(() -> new NioServerSocketChannel(SelectorProvider.provider(), family))
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.IP_TOS, Dscp.trafficClass(host.dscp().voice()))
            .childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    server.sockets.add(channel);
                    lobby.enter(channel);
                    if (tls != null) {
                      channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                    }
                    channel
                        .pipeline()
                        .addLast(
                            new HttpServerCodec(MAX_HEADERS, MAX_HEADERS, MAX_HEADERS),
                            new HttpObjectAggregator(0),
                            new Handshake(options.token(), lobby, inbox, listener));
                  }
                })
            .bind(options.listen())
            .awaitUninterruptibly();

    if (!bound.isSuccess()) {
      server.close();
      String address = NetUtil.toSocketAddressString(options.listen());
      throw new IOException(
          "cannot listen on " + address + ": " + bound.cause().getMessage(), bound.cause());
    }
    server.sockets.add(bound.channel());
    return server;
  }

  /** Closes every socket. */
  public CompletionStage<Void> close() {
    CompletableFuture<Void> closed = new CompletableFuture<>();
    thread.terminationFuture().addListener(done -> closed.complete(null));
    sockets
        .close()
        .addListener(
            done -> {
              var unused = thread.shutdownGracefully(0, 1, SECONDS);
            });
    return closed;
  }
}
