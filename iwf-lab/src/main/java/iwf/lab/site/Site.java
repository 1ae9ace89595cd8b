package iwf.lab.radio;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A simulated system's thread, its loopback sockets, and its record of what it has heard. */
public final class Site implements Executor, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Site.class);

  /** Beyond so many that nobody has taken, the oldest is forgotten. */
  private static final int MAX_HEARD = 1000;

  /** Ten minutes. Later frames of a transmission are not kept. */
  private static final int MAX_FRAMES = 30_000;

  private static final Duration SILENCE = Duration.ofSeconds(1);
  private static final int MAX_DATAGRAM = 2048;

  private final String name;
  private final ScheduledThreadPoolExecutor thread;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<CompletableFuture<?>> promises = ConcurrentHashMap.newKeySet();
  private final BlockingQueue<Heard> heard = new LinkedBlockingQueue<>(MAX_HEARD);
  private final List<Consumer<RadioEvent>> listeners = new CopyOnWriteArrayList<>();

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

  public void onEvent(Consumer<RadioEvent> listener) {
    listeners.add(listener);
  }

  public void report(RadioEvent.Kind kind, String text) {
    var event = new RadioEvent(System.nanoTime(), kind, text);
    listeners.forEach(listener -> listener.accept(event));
  }

  /** Begins to record a transmission. If its voice stops, it finishes by itself and says so. */
  public Recording record(int talkgroup, Talker talker, Runnable abandoned) {
    return new Recording(talkgroup, talker, abandoned);
  }

  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    Heard next = heard.poll(timeout.toNanos(), NANOSECONDS);
    if (next == null) {
      throw new TimeoutException(name + " heard nothing in " + timeout.toMillis() + " ms");
    }
    return next;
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

    private Socket(DatagramSocket socket, ObjLongConsumer<ByteBuffer> listener) {
      this.socket = socket;
      this.address = (InetSocketAddress) socket.getLocalSocketAddress();
      this.reader = daemon(() -> read(listener));
    }

    public InetSocketAddress address() {
      return address;
    }

    public void send(ByteBuffer datagram, InetSocketAddress recipient) {
      byte[] bytes = new byte[datagram.remaining()];
      datagram.get(bytes);
      try {
        socket.send(new DatagramPacket(bytes, bytes.length, recipient));
      } catch (IOException e) {
        if (!socket.isClosed()) {
          throw new UncheckedIOException(e);
        }
      }
    }

    @Override
    public void close() {
      sockets.remove(this);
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

  /** A {@link Heard} in the making. It is used on the site's thread. */
  public final class Recording {
    private final int talkgroup;
    private final Talker talker;
    private final Runnable abandoned;
    private final List<VoiceFrame> frames = new ArrayList<>();
    private final List<Long> arrivals = new ArrayList<>();
    private Runnable cancelWatch = () -> {};

    private Recording(int talkgroup, Talker talker, Runnable abandoned) {
      this.talkgroup = talkgroup;
      this.talker = talker;
      this.abandoned = abandoned;
    }

    public void add(VoiceFrame frame, long arrival) {
      if (frames.isEmpty()) {
        report(RadioEvent.Kind.HEARING, "the radios hear " + who());
      }
      if (frames.size() < MAX_FRAMES) {
        frames.add(frame);
        arrivals.add(arrival);
      }
      cancelWatch.run();
      cancelWatch = schedule(SILENCE, this::abandon);
    }

    public void finish(boolean ended) {
      cancelWatch.run();
      if (frames.isEmpty()) {
        return;
      }
      String how = ended ? " unkeys after " : " stops with no unkey after ";
      report(RadioEvent.Kind.HEARD, who() + how + frames.size() + " frames");
      var whole = new Heard(talkgroup, talker, List.copyOf(frames), List.copyOf(arrivals), ended);
      while (!heard.offer(whole)) {
        heard.poll();
      }
    }

    private void abandon() {
      abandoned.run();
      finish(false);
    }

    private String who() {
      return talker.isKnown() ? talker.toString() : "the gateway";
    }
  }
}
