package iwf.server.radio;

import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import iwf.config.Settings;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.UdpSocket;
import iwf.media.net.PortRange;
import iwf.media.net.Udp;
import iwf.server.meters.Meters;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one radio system's adapter on a thread of its own, where it can hold up no other system. */
public final class RadioHost implements AdapterHost {
  private static final Logger log = LoggerFactory.getLogger(RadioHost.class);

  /** An adapter that throws on every frame is logged no more often than this. */
  private static final long FAULT_LOG_INTERVAL = Duration.ofSeconds(10).toNanos();

  private final Settings.Radio settings;
  private final PortRange ports;
  private final Meters meters;
  private final Consumer<String> drops;
  private final AtomicInteger link;
  private final AtomicInteger keyed;
  private final EventLoop thread;
  private final ExecutorService resolver;
  private final List<Consumer<RadioAdapter>> startSteps = new ArrayList<>();
  private final List<Consumer<Boolean>> linkListeners = new ArrayList<>();

  // Only the adapter's thread uses these.
  private boolean started;
  private @Nullable String downBecause;
  private long faultLoggedAt = System.nanoTime() - FAULT_LOG_INTERVAL;

  public RadioHost(Settings.Radio settings, PortRange ports, Meters meters) {
    String name = settings.system().name();
    this.settings = settings;
    this.ports = ports;
    this.meters = meters;
    this.drops = meters.drops("radio-" + name);
    this.link = meters.radioLink(name);
    this.keyed = meters.keyedChannels(name);
    this.thread =
        new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("radio-" + name, true), Udp.bestTransport())
            .next();
    this.resolver =
        Executors.newSingleThreadExecutor(new DefaultThreadFactory("dns-" + name, true));
  }

  public Settings.Radio settings() {
    return settings;
  }

  /** How many channels are keyed, for the metrics. */
  public AtomicInteger keyed() {
    return keyed;
  }

  /**
   * Adds a step to run on the adapter's thread once it has started. Call it before {@link #start}.
   */
  public void onStart(Consumer<RadioAdapter> step) {
    startSteps.add(step);
  }

  /** Adds a listener, which runs on the adapter's thread. Call it before {@link #start}. */
  public void onLink(Consumer<Boolean> listener) {
    linkListeners.add(listener);
  }

  public void start() throws IOException {
    try {
      CompletableFuture.runAsync(this::startAdapter, thread).join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException("radio system " + systemName() + ": " + cause.getMessage(), cause);
    }
  }

  private void startAdapter() {
    started = true;
    try {
      settings.adapter().start(this);
    } catch (IOException e) {
      throw new CompletionException(e);
    }
    startSteps.forEach(step -> step.accept(settings.adapter()));
  }

  /** It runs after the unkeys that the groups have already sent. */
  public CompletionStage<Void> stop() {
    return CompletableFuture.supplyAsync(
            () ->
                started ? settings.adapter().stop() : CompletableFuture.<Void>completedFuture(null),
            thread)
        .thenCompose(stopped -> stopped)
        .whenComplete(
            (done, failure) -> {
              resolver.shutdownNow();
              var unused = thread.shutdownGracefully(0, 1, TimeUnit.SECONDS);
            });
  }

  @Override
  public String systemName() {
    return settings.system().name();
  }

  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(() -> guard(task));
    } catch (RejectedExecutionException stopped) {
      log.debug("Radio system {} has stopped", systemName());
    }
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable task) {
    Future<?> future = thread.schedule(() -> guard(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> future.cancel(false);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener)
      throws IOException {
    return Udp.open(
        thread,
        local,
        (datagram, sender) -> guard(() -> listener.received(datagram, sender)),
        () -> dropped("send-failed"));
  }

  @Override
  public UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException {
    return ports.borrow(
        port -> new Borrowed(openUdp(new InetSocketAddress(local, port), listener), port));
  }

  @Override
  public void resolve(InetSocketAddress peer, Consumer<Optional<InetSocketAddress>> result) {
    resolver.execute(
        () -> {
          InetSocketAddress found = new InetSocketAddress(peer.getHostString(), peer.getPort());
          execute(
              () -> result.accept(found.isUnresolved() ? Optional.empty() : Optional.of(found)));
        });
  }

  @Override
  public void linkUp() {
    downBecause = null;
    if (link.getAndSet(1) == 0) {
      log.info("Radio system {} is up", systemName());
      linkListeners.forEach(listener -> listener.accept(true));
    }
  }

  @Override
  public void linkDown(String cause) {
    if (!cause.equals(downBecause)) {
      downBecause = cause;
      log.warn("Radio system {} is down: {}", systemName(), cause);
    }
    if (link.getAndSet(0) == 1) {
      linkListeners.forEach(listener -> listener.accept(false));
    }
  }

  @Override
  public void dropped(String reason) {
    drops.accept(reason);
  }

  private void guard(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      meters.fault("radio-" + systemName());
      if (nanoTime() - faultLoggedAt >= FAULT_LOG_INTERVAL) {
        faultLoggedAt = nanoTime();
        log.error("The adapter of radio system {} failed", systemName(), e);
      }
    }
  }

  /** A socket whose port goes back to the range. */
  private final class Borrowed implements UdpSocket {
    private final UdpSocket socket;
    private final int port;
    private boolean closed;

    Borrowed(UdpSocket socket, int port) {
      this.socket = socket;
      this.port = port;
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
      if (!closed) {
        closed = true;
        socket.close();
        ports.giveBack(port);
      }
    }
  }
}
