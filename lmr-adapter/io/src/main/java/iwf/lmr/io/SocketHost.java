package iwf.lmr.io;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.TcpConnection;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The part of an adapter's host that is a thread, a clock and a network. */
public abstract class SocketHost implements AdapterHost {
  protected final IoThread thread;
  private final ThreadPoolExecutor resolver;

  /** Throws {@link UncheckedIOException} if the process is out of descriptors. */
  protected SocketHost(String name) {
    this.thread = new IoThread("radio-" + name, this::failed);
    this.resolver =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> daemon(task, "dns-" + name));
  }

  public static Thread daemon(Runnable task, String name) {
    Thread made = new Thread(task, name);
    made.setDaemon(true);
    return made;
  }

  /** A task or a listener has thrown. */
  protected abstract void failed(Throwable cause);

  @Override
  public void execute(Runnable task) {
    thread.execute(task);
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable task) {
    return thread.schedule(delay, task);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener)
      throws IOException {
    return UdpPort.open(thread, local, dscp().voice(), listener, this::sendFailed);
  }

  @Override
  public UdpSocket openMulticastUdp(
      InetSocketAddress group, InetAddress local, int hops, UdpSocket.Listener listener)
      throws IOException {
    return UdpPort.join(thread, group, local, hops, dscp().voice(), listener, this::sendFailed);
  }

  @Override
  public TcpConnection connectTcp(InetSocketAddress peer, TcpConnection.Listener listener) {
    return new TcpClient(thread, peer, dscp().voice(), listener);
  }

  @Override
  @SuppressWarnings("AddressSelection") // The first address will do.
  public void resolve(InetSocketAddress peer, Consumer<Optional<InetSocketAddress>> result) {
    resolver.execute(
        () -> {
          var found = new InetSocketAddress(peer.getHostString(), peer.getPort());
          execute(
              () -> result.accept(found.isUnresolved() ? Optional.empty() : Optional.of(found)));
        });
  }

  private void sendFailed() {
    dropped("send-failed");
  }
}
