package iwf.lmr.testkit;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A gateway with real time and real sockets, for trying an adapter against another program. */
public final class LiveHost implements AdapterHost, AutoCloseable {
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, LiveHost::daemon, new ThreadPoolExecutor.DiscardPolicy());
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final CountDownLatch linked = new CountDownLatch(1);

  /** Returns as soon as the adapter has ever reported its link up. */
  public void awaitLink(Duration timeout) throws InterruptedException, TimeoutException {
    if (!linked.await(timeout.toNanos(), TimeUnit.NANOSECONDS)) {
      throw new TimeoutException("the link is not up after " + timeout.toMillis() + " ms");
    }
  }

  /** Calls the adapter on its thread, and waits for the result. */
  public <T> T call(Callable<T> task) throws InterruptedException, ExecutionException {
    return thread.submit(task).get();
  }

  @Override
  public String systemName() {
    return "live";
  }

  @Override
  public void execute(Runnable task) {
    schedule(Duration.ZERO, task);
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable task) {
    Runnable watched =
        () -> {
          try {
            task.run();
          } catch (RuntimeException | AssertionError e) {
            failures.add(e);
          }
        };
    Future<?> future = thread.schedule(watched, delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> future.cancel(false);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener)
      throws IOException {
    var socket = new Socket(DatagramChannel.open().bind(local));
    daemon(() -> socket.read(listener)).start();
    return socket;
  }

  @Override
  public UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException {
    while (true) {
      UdpSocket socket = openUdp(new InetSocketAddress(local, 0), listener);
      if (socket.localAddress().getPort() % 2 == 0) {
        return socket;
      }
      socket.close();
    }
  }

  @Override
  @SuppressWarnings("AddressSelection") // the first address will do
  public void resolve(InetSocketAddress peer, Consumer<Optional<InetSocketAddress>> result) {
    var found = new InetSocketAddress(peer.getHostString(), peer.getPort());
    execute(() -> result.accept(found.isUnresolved() ? Optional.empty() : Optional.of(found)));
  }

  @Override
  public void linkUp() {
    linked.countDown();
  }

  @Override
  public void linkDown(String cause) {}

  @Override
  public void dropped(String reason) {}

  /** Stop the adapter first. This fails if any of its tasks has thrown. */
  @Override
  public void close() {
    thread.shutdownNow();
    if (!failures.isEmpty()) {
      throw new AssertionError("the adapter threw", failures.get(0));
    }
  }

  private static Thread daemon(Runnable task) {
    var daemon = new Thread(task, "live-host");
    daemon.setDaemon(true);
    return daemon;
  }

  private final class Socket implements UdpSocket {
    private final DatagramChannel channel;
    private final InetSocketAddress local;

    Socket(DatagramChannel channel) throws IOException {
      this.channel = channel;
      this.local = (InetSocketAddress) channel.getLocalAddress();
    }

    void read(UdpSocket.Listener listener) {
      try {
        while (true) {
          ByteBuffer datagram = ByteBuffer.allocate(2048);
          var sender = (InetSocketAddress) channel.receive(datagram);
          execute(
              () -> {
                if (channel.isOpen()) {
                  listener.received(datagram.flip(), sender);
                }
              });
        }
      } catch (IOException e) {
        if (channel.isOpen()) {
          failures.add(e);
        }
      }
    }

    @Override
    public InetSocketAddress localAddress() {
      return local;
    }

    @Override
    public void send(ByteBuffer datagram, InetSocketAddress recipient) {
      try {
        channel.send(datagram, recipient);
      } catch (IOException e) {
        failures.add(e);
      }
    }

    @Override
    public void close() {
      try {
        channel.close();
      } catch (IOException e) {
        failures.add(e);
      }
    }
  }
}
