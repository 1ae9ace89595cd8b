package iwf.lmr.testkit;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.TcpConnection;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A gateway for an adapter under test. Time moves only in {@link #advance}, and nothing reaches a
 * real network. The test's thread is the adapter's thread.
 */
public final class FakeHost implements AdapterHost {
  private static final int FIRST_FREE_PORT = 20000;

  private record Task(long due, long order, Runnable work) {}

  private final PriorityBlockingQueue<Task> tasks =
      new PriorityBlockingQueue<>(
          16, Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private final Semaphore newTasks = new Semaphore(0);
  private final AtomicLong order = new AtomicLong();
  private final Map<InetSocketAddress, UdpSocket.Listener> sockets = new HashMap<>();
  private final Map<String, InetAddress> names = new HashMap<>();
  private final List<Datagram> sent = new ArrayList<>();
  private final List<String> drops = new ArrayList<>();
  private final List<FakeConnection> connections = new ArrayList<>();
  private volatile long now;
  private int freePort = FIRST_FREE_PORT;
  private boolean linkUp;
  private String linkDownCause = "";

  /** Moves the clock, and runs each task at its time. Zero runs those that are due. */
  public void advance(Duration time) {
    long end = now + time.toNanos();
    for (Task next = tasks.peek(); next != null && next.due() <= end; next = tasks.peek()) {
      tasks.remove(next);
      now = Math.max(now, next.due());
      next.work().run();
    }
    now = end;
  }

  public void advanceMillis(long millis) {
    advance(Duration.ofMillis(millis));
  }

  /** Runs what other threads hand over until a condition holds. The clock stands still. */
  public void runUntil(BooleanSupplier condition) throws InterruptedException {
    for (advance(Duration.ZERO); !condition.getAsBoolean(); advance(Duration.ZERO)) {
      if (!newTasks.tryAcquire(30, TimeUnit.SECONDS)) {
        throw new AssertionError("nothing has happened for 30 s");
      }
    }
  }

  /** Hands a datagram to the adapter. It is lost if no socket is open at that address. */
  public void deliver(byte[] datagram, InetSocketAddress sender, InetSocketAddress recipient) {
    UdpSocket.Listener listener = sockets.get(recipient);
    if (listener != null) {
      byte[] lent = datagram.clone();
      listener.received(ByteBuffer.wrap(lent), sender);
      Arrays.fill(lent, (byte) 0x55); // shows up an adapter that keeps the buffer
    }
  }

  /** Delivers captured datagrams with their own spacing, as if one sender had sent them. */
  public void replay(
      List<Datagram> capture, InetSocketAddress sender, InetSocketAddress recipient) {
    Duration last = capture.get(0).time();
    for (Datagram datagram : capture) {
      advance(datagram.time().minus(last));
      last = datagram.time();
      deliver(datagram.bytes(), sender, recipient);
    }
  }

  /** What the adapter has sent since this was last asked. */
  public List<Datagram> takeSent() {
    List<Datagram> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  /** Each that the adapter has begun, in order. The test plays the peer's part. */
  public List<FakeConnection> connections() {
    return List.copyOf(connections);
  }

  /** Makes a name known to {@link #resolve}. Resolved addresses need no entry. */
  public void addName(String name, InetAddress address) {
    names.put(name, address);
  }

  public void removeName(String name) {
    names.remove(name);
  }

  public Set<InetSocketAddress> openSockets() {
    return Set.copyOf(sockets.keySet());
  }

  public int pendingTasks() {
    return tasks.size();
  }

  /** The reason for each drop, in order. */
  public List<String> drops() {
    return List.copyOf(drops);
  }

  public boolean isLinkUp() {
    return linkUp;
  }

  /** The last cause given to {@link #linkDown}, or the empty string. */
  public String linkDownCause() {
    return linkDownCause;
  }

  @Override
  public String systemName() {
    return "test";
  }

  @Override
  public void execute(Runnable task) {
    schedule(Duration.ZERO, task);
  }

  @Override
  public Scheduled schedule(Duration delay, Runnable work) {
    var task = new Task(now + delay.toNanos(), order.getAndIncrement(), work);
    tasks.add(task);
    newTasks.release();
    return () -> tasks.remove(task);
  }

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public UdpSocket openUdp(InetSocketAddress local, UdpSocket.Listener listener)
      throws IOException {
    if (local.getPort() == 0) {
      return openMediaUdp(local.getAddress(), listener);
    }
    if (sockets.putIfAbsent(local, listener) != null) {
      throw new BindException(local + " is in use");
    }
    return new Socket(local);
  }

  @Override
  public UdpSocket openMediaUdp(InetAddress local, UdpSocket.Listener listener) throws IOException {
    freePort += 2;
    return openUdp(new InetSocketAddress(local, freePort), listener);
  }

  @Override
  public UdpSocket openMulticastUdp(
      InetSocketAddress group, InetAddress local, int hops, UdpSocket.Listener listener)
      throws IOException {
    return openUdp(group, listener);
  }

  @Override
  public TcpConnection connectTcp(InetSocketAddress peer, TcpConnection.Listener listener) {
    FakeConnection connection = new FakeConnection(peer, listener);
    connections.add(connection);
    return connection;
  }

  @Override
  public void resolve(InetSocketAddress peer, Consumer<Optional<InetSocketAddress>> result) {
    InetAddress address = peer.isUnresolved() ? names.get(peer.getHostString()) : peer.getAddress();
    execute(
        () ->
            result.accept(
                Optional.ofNullable(address)
                    .map(host -> new InetSocketAddress(host, peer.getPort()))));
  }

  @Override
  public void linkUp() {
    linkUp = true;
  }

  @Override
  public void linkDown(String cause) {
    linkUp = false;
    linkDownCause = cause;
  }

  @Override
  public void dropped(String reason) {
    drops.add(reason);
  }

  private final class Socket implements UdpSocket {
    private final InetSocketAddress local;
    private boolean closed;

    Socket(InetSocketAddress local) {
      this.local = local;
    }

    @Override
    public InetSocketAddress localAddress() {
      return local;
    }

    @Override
    public void send(ByteBuffer datagram, InetSocketAddress recipient) {
      if (closed) {
        throw new AssertionError("sent on the closed socket " + local);
      }
      ByteBuffer copy = ByteBuffer.allocate(datagram.remaining()).put(datagram.duplicate()).flip();
      sent.add(new Datagram(Duration.ofNanos(now), local, recipient, copy));
    }

    @Override
    public void close() {
      closed = true;
      sockets.remove(local);
    }
  }
}
