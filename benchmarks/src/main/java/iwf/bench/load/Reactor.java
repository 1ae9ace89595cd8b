package iwf.bench.load;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.util.concurrent.DefaultThreadFactory;
import iwf.media.relay.Niceness;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The generator's one thread, with its timers and sockets. Times are {@link System#nanoTime}'s. */
final class Reactor implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final EventLoop loop =
      new MultiThreadIoEventLoopGroup(
              1, new DefaultThreadFactory("load", true), EpollIoHandler.newFactory())
          .next();
  private final CompletableFuture<Void> broken = new CompletableFuture<>();

  /** It stands for the network, so it is put level with the gateway's voice. */
  Reactor() {
    loop.execute(Niceness::carryVoice);
  }

  /** A UDP socket. */
  record Socket(Channel channel) {
    int port() {
      return ((InetSocketAddress) channel.localAddress()).getPort();
    }

    ByteBuf buffer() {
      return channel.alloc().directBuffer(256);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A void promise fails into exceptionCaught.
    void send(ByteBuf datagram, InetSocketAddress recipient) {
      channel.writeAndFlush(new DatagramPacket(datagram, recipient), channel.voidPromise());
    }
  }

  /** Not on the reactor's thread. A datagram is valid only while the listener runs. */
  Socket open(BiConsumer<ByteBuf, InetSocketAddress> listener) {
    return new Socket(
        new Bootstrap()
            .group(loop)
            .channelFactory(() -> new EpollDatagramChannel(SocketProtocolFamily.INET))
            .option(ChannelOption.SO_RCVBUF, 4 << 20)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(8192).maxMessagesPerRead(16))
            .handler(
                new SimpleChannelInboundHandler<DatagramPacket>() {
                  @Override
                  protected void channelRead0(ChannelHandlerContext context, DatagramPacket in) {
                    listener.accept(in.content(), in.sender());
                  }

                  @Override
                  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                    broken.completeExceptionally(cause);
                  }
                })
            .bind(HOST, 0)
            .syncUninterruptibly()
            .channel());
  }

  Future<?> cancellableAt(long time, Runnable task) {
    return loop.schedule(() -> guard(task), time - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure reaches whoever awaits.
  void at(long time, Runnable task) {
    cancellableAt(time, task);
  }

  void after(Duration delay, Runnable task) {
    at(System.nanoTime() + delay.toNanos(), task);
  }

  /** One turn of a {@link #repeat}. */
  interface Turn {
    void take(int index, long due);
  }

  /** A late turn does not move the later ones. */
  void repeat(int times, long first, long period, Turn turn) {
    at(
        first,
        new Runnable() {
          private int index;

          @Override
          public void run() {
            turn.take(index, first + index * period);
            if (++index < times) {
              at(first + index * period, this);
            }
          }
        });
  }

  /** Runs a step on the reactor's thread, and gives its result. */
  <T> T call(Supplier<T> step) throws Exception {
    return await(CompletableFuture.supplyAsync(step, loop));
  }

  /** Starts some work on the reactor's thread, and waits until it is done. */
  <T> T finish(Supplier<CompletableFuture<T>> work) throws Exception {
    return await(call(work));
  }

  /** Also fails if the generator itself has. */
  <T> T await(CompletableFuture<T> result) throws Exception {
    CompletableFuture.anyOf(broken, result).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    return result.get();
  }

  static CompletableFuture<Void> all(List<? extends CompletableFuture<?>> results) {
    return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new));
  }

  private void guard(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      broken.completeExceptionally(e);
    }
  }

  @Override
  public void close() {
    loop.parent().shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }
}
