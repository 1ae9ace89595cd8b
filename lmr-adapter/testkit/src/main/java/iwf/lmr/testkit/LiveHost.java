package iwf.lmr.testkit;

import iwf.lmr.api.UdpSocket;
import iwf.lmr.io.SocketHost;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The gateway's own thread and sockets, in real time, for trying an adapter against a peer. */
public final class LiveHost extends SocketHost implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final List<InetSocketAddress> opened = new CopyOnWriteArrayList<>();
  private boolean up;

  public LiveHost() {
    super("live");
  }

  /** Returns as soon as the adapter's link is up. */
  public synchronized void awaitLink(Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (!up) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException("the link is not up after " + timeout.toMillis() + " ms");
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  /** Calls the adapter on its thread, and waits for the result. */
  public <T> T call(Callable<T> task)
      throws InterruptedException, ExecutionException, TimeoutException {
    FutureTask<T> result = new FutureTask<>(task);
    execute(result);
    return result.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  /** Notes a failure unless this is the adapter's thread. */
  void checkThread() {
    if (Thread.currentThread() != thread.thread()) {
      failed(new AssertionError("the gateway was called from " + Thread.currentThread().getName()));
    }
  }

  /** The address of each UDP socket that the adapter has ever opened. */
  List<InetSocketAddress> udpAddresses() {
    return List.copyOf(opened);
  }

  @Override
  public String systemName() {
    return "live";
  }

  @Override
  public UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener)
      throws IOException {
    UdpSocket socket = super.openUdp(local, listener);
    opened.add(socket.localAddress());
    return socket;
  }

  @Override
  public UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException {
    while (true) {
      UdpSocket socket = super.openUdp(new InetSocketAddress(local, 0), listener);
      if (socket.localAddress().getPort() % 2 == 0) {
        opened.add(socket.localAddress());
        return socket;
      }
      socket.close();
    }
  }

  @Override
  public synchronized void linkUp() {
    checkThread();
    up = true;
    notifyAll();
  }

  @Override
  public synchronized void linkDown(String cause) {
    checkThread();
    up = false;
  }

  @Override
  public void dropped(String reason) {}

  @Override
  protected void failed(Throwable cause) {
    failures.add(cause);
  }

  /** Stop the adapter first. This fails if any of its tasks has thrown. */
  @Override
  public void close() {
    thread.close();
    if (!failures.isEmpty()) {
      throw new AssertionError("the adapter failed", failures.get(0));
    }
  }
}
