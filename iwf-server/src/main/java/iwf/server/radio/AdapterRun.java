package iwf.server.radio;

import iwf.lmr.api.Dscp;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.UdpSocket;
import iwf.lmr.io.SocketHost;
import iwf.media.net.PortRange;
import iwf.media.relay.Niceness;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One life of an adapter, from its start to its failure or stop, with a thread and sockets of its
 * own.
 */
final class AdapterRun extends SocketHost implements Fence.Run {
  private static final Logger log = LoggerFactory.getLogger(AdapterRun.class);
  private static final int MAX_TASKS = 100_000;

  /** How long its own thread has to begin the stop, before another does it. */
  private static final Duration GRACE = Duration.ofMillis(250);

  private static final Duration STOP_LIMIT = Duration.ofSeconds(1);

  private final RadioHost host;
  private final PortRange ports;
  private final Set<Borrowed> borrowed = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean over = new AtomicBoolean();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final AtomicInteger unansweredPings = new AtomicInteger();
  private volatile @Nullable RadioAdapter adapter;
  private @Nullable RadioAdapter fenced;

  AdapterRun(RadioHost host, PortRange ports) {
    super(host.systemName());
    this.host = host;
    this.ports = ports;
  }

  /** On its thread. Gives the adapter as the gateway is to call it. */
  RadioAdapter start(Supplier<RadioAdapter> adapters) throws IOException {
    Niceness.carryVoice();
    RadioAdapter made = adapters.get();
    Thread.currentThread().setContextClassLoader(made.getClass().getClassLoader());
    adapter = made;
    made.start(this);
    fenced = new Fence(this).around(made);
    return fenced;
  }

  /** On its thread. */
  Optional<RadioAdapter> started() {
    return Optional.ofNullable(fenced);
  }

  @Override
  public Dscp dscp() {
    return ports.dscp();
  }

  /** For the gateway's own tasks, which are bounded where they come from. */
  void post(Runnable task) {
    thread.execute(task);
  }

  /** Gives how many times in a row its thread has not answered. */
  int ping() {
    int unanswered = unansweredPings.getAndIncrement();
    if (unanswered == 0) {
      post(() -> unansweredPings.set(0));
    }
    return unanswered;
  }

  Throwable whereItIs() {
    Throwable trace = new IllegalStateException("its thread is here");
    trace.setStackTrace(thread.thread().getStackTrace());
    return trace;
  }

  boolean isAlive() {
    return thread.thread().isAlive();
  }

  @Override
  public boolean isOver() {
    return over.get();
  }

  @Override
  public boolean isOnItsThread() {
    return Thread.currentThread() == thread.thread();
  }

  @Override
  protected void failed(Throwable cause) {
    fail(Failure.THREW, cause);
  }

  @Override
  public void fail(Failure failure, Throwable cause) {
    if (over.compareAndSet(false, true)) {
      if (failure == Failure.BLOCKED) {
        thread.thread().interrupt();
        // It may spin for ever.
        Niceness.lower(thread.thread().getName());
      }
      host.failed(this, failure, cause);
    }
  }

  /**
   * Has the adapter unkey and take its leave, and then takes back all that it had. If its thread
   * does not come back, another calls {@code stop}: a race is better than a stuck transmitter.
   */
  CompletionStage<Void> retire() {
    post(this::stopAdapter);
    Executor rescue = task -> daemon(task, "rescue-" + systemName()).start();
    CompletableFuture.delayedExecutor(GRACE.toMillis(), TimeUnit.MILLISECONDS, rescue)
        .execute(this::stopAdapter);
    return stopped
        .completeOnTimeout(null, GRACE.plus(STOP_LIMIT).toMillis(), TimeUnit.MILLISECONDS)
        .thenRun(
            () -> {
              thread.close();
              borrowed.forEach(Borrowed::close);
            });
  }

  private void stopAdapter() {
    if (stopping.compareAndSet(false, true)) {
      over.set(true);
      try {
        RadioAdapter running = adapter;
        CompletionStage<Void> done =
            running == null ? CompletableFuture.completedFuture(null) : running.stop();
        var unused = done.whenComplete((nothing, failure) -> stopped.complete(null));
      } catch (RuntimeException | LinkageError | AssertionError e) {
        log.warn("The adapter of radio system {} failed to stop: {}", systemName(), e.toString());
        stopped.complete(null);
      }
    }
  }

  @Override
  public String systemName() {
    return host.systemName();
  }

  @Override
  public void execute(Runnable task) {
    if (thread.backlog() < MAX_TASKS) {
      post(task);
    } else if (!isOver()) {
      fail(Failure.FLOODED, new IllegalStateException("too many calls of execute()"));
    }
  }

  @Override
  public UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException {
    return ports.borrowForRadios(
        port -> new Borrowed(openUdp(new InetSocketAddress(local, port), listener), port));
  }

  @Override
  public void linkUp() {
    link(null);
  }

  @Override
  public void linkDown(String cause) {
    link(String.valueOf(cause));
  }

  private void link(@Nullable String downBecause) {
    if (!isOnItsThread()) {
      execute(() -> link(downBecause));
    } else if (!isOver()) {
      host.linkChanged(downBecause);
    }
  }

  @Override
  public void dropped(String reason) {
    host.dropped(reason);
  }

  /** A socket whose port goes back to the range. */
  private final class Borrowed implements UdpSocket {
    private final UdpSocket socket;
    private final int port;

    Borrowed(UdpSocket socket, int port) {
      this.socket = socket;
      this.port = port;
      borrowed.add(this);
    }

    @Override
    public InetSocketAddress localAddress() {
      return socket.localAddress();
    }

    @Override
    public void send(ByteBuffer datagram, InetSocketAddress recipient) {
      socket.send(datagram, recipient);
    }

    @Override
    public void close() {
      if (borrowed.remove(this)) {
        socket.close();
        ports.giveBack(port);
      }
    }
  }
}
