package iwf.lab.site;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A simulated system's thread, its loopback sockets, and its timeline. */
public final class Site implements Executor, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Site.class);

  private static final int MAX_DATAGRAM = 2048;

  private final String name;
  private final ScheduledThreadPoolExecutor thread;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<CompletableFuture<?>> promises = ConcurrentHashMap.newKeySet();
  private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();

  private volatile Consumer<Sent> tap = sent -> {};
  private volatile boolean behindNat;

  /** A datagram that has left one of the site's sockets. */
  public record Sent(Socket from, ByteBuffer datagram, InetSocketAddress to) {}

  public Site(String name) {
    this.name = name;
    this.thread =
        new ScheduledThreadPoolExecutor(1, this::daemon, new ThreadPoolExecutor.DiscardPolicy());
    thread.setRemoveOnCancelPolicy(true);
  }

  @Override
  public void execute(Runnable task) {
    thread.execute(logged(task));
  }

  /** Runs a task on the site's thread. The result cancels it. */
  public Runnable schedule(Duration delay, Runnable task) {
    Future<?> future = thread.schedule(logged(task), delay.toNanos(), NANOSECONDS);
    return () -> future.cancel(false);
  }

  /** A result that is cancelled if the site closes first, so that nobody waits for ever. */
  public <T> CompletableFuture<T> promise() {
    var promise = new CompletableFuture<T>();
    promises.removeIf(CompletableFuture::isDone);
    promises.add(promise);
    if (thread.isShutdown()) {
      promise.cancel(false);
    }
    return promise;
  }

  /** Begins a step on the site's thread, and gives its result. */
  public <T> CompletableFuture<T> ask(Supplier<CompletableFuture<T>> step) {
    return CompletableFuture.completedFuture(step).thenComposeAsync(Supplier::get, this);
  }

  /** Sends packets with their own spacing, starting now, and then runs {@code done}. */
  public void replay(List<TimedPacket> packets, Consumer<ByteBuffer> send, Runnable done) {
    play(List.copyOf(packets), 0, System.nanoTime(), send, done);
  }

  private void play(
      List<TimedPacket> packets, int index, long start, Consumer<ByteBuffer> send, Runnable done) {
    if (index == packets.size()) {
      done.run();
      return;
    }
    TimedPacket packet = packets.get(index);
    at(
        start + packet.time().minus(packets.get(0).time()).toNanos(),
        () -> {
          send.accept(packet.payload().duplicate());
          play(packets, index + 1, start, send, done);
        });
  }

  /** Runs a task at a time of {@link System#nanoTime}, so that a series of them does not drift. */
  public void at(long nanoTime, Runnable task) {
    schedule(Duration.ofNanos(nanoTime - System.nanoTime()), task);
  }

  /** Opens a socket. Each datagram goes to the site's thread, with the time that it arrived. */
  public Socket open(int port, ObjLongConsumer<ByteBuffer> listener) throws IOException {
    var socket = new Socket(new DatagramSocket(port, InetAddress.getLoopbackAddress()), listener);
    sockets.add(socket);
    socket.reader.start();
    return socket;
  }

  /** Shows each datagram to a listener, which must not block. */
  public void tap(Consumer<Sent> listener) {
    tap = listener;
  }

  /** From now on, each new socket advertises a port at which nothing is read. */
  public void hideBehindNat() {
    behindNat = true;
  }

  public void onEvent(Consumer<Event> listener) {
    listeners.add(listener);
  }

  public void report(Event.Kind kind, String text) {
    var event = new Event(System.nanoTime(), kind, text);
    listeners.forEach(listener -> listener.accept(event));
  }

  /** The ports are free when this returns. */
  @Override
  public void close() {
    thread.shutdownNow();
    sockets.forEach(Socket::close);
    promises.forEach(promise -> promise.cancel(false));
  }

  private Thread daemon(Runnable task) {
    var daemon = new Thread(task, name);
    daemon.setDaemon(true);
    return daemon;
  }

  private Runnable logged(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException e) {
        log.error("{} failed", name, e);
      }
    };
  }

  /** A UDP socket on loopback. */
  public final class Socket implements AutoCloseable {
    private final DatagramSocket socket;
    private final InetSocketAddress address;
    private final Thread reader;
    private final @Nullable DatagramSocket inside;

    private Socket(DatagramSocket socket, ObjLongConsumer<ByteBuffer> listener) throws IOException {
      this.inside = behindNat ? new DatagramSocket(0, InetAddress.getLoopbackAddress()) : null;
      this.socket = socket;
      this.address = (InetSocketAddress) socket.getLocalSocketAddress();
      this.reader = daemon(() -> read(listener));
    }

    public InetSocketAddress address() {
      return address;
    }

    /** Where the site believes it to be. */
    public InetSocketAddress advertised() {
      return inside == null ? address : (InetSocketAddress) inside.getLocalSocketAddress();
    }

    public void send(ByteBuffer datagram, InetSocketAddress recipient) {
      byte[] bytes = new byte[datagram.remaining()];
      datagram.get(bytes);
      try {
        socket.send(new DatagramPacket(bytes, bytes.length, recipient));
        tap.accept(new Sent(this, ByteBuffer.wrap(bytes), recipient));
      } catch (IOException e) {
        if (!socket.isClosed()) {
          throw new UncheckedIOException(e);
        }
      }
    }

    @Override
    public void close() {
      sockets.remove(this);
      if (inside != null) {
        inside.close();
      }
      socket.close();
      try {
        reader.join(); // the port is held until its read returns
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    private void read(ObjLongConsumer<ByteBuffer> listener) {
      byte[] buffer = new byte[MAX_DATAGRAM];
      try {
        while (true) {
          var packet = new DatagramPacket(buffer, buffer.length);
          socket.receive(packet);
          long arrival = System.nanoTime();
          ByteBuffer copy = ByteBuffer.wrap(Arrays.copyOf(buffer, packet.getLength()));
          execute(() -> listener.accept(copy, arrival));
        }
      } catch (IOException e) {
        if (!socket.isClosed()) {
          log.error("{} cannot read {}", name, address, e);
        }
      }
    }
  }
}
