package iwf.lmr.io;

import iwf.lmr.api.AdapterHost;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread with its tasks, timers and sockets.
 *
 * <p>It is on the JDK's channels rather than Netty's because any thread may send on those, and
 * close them. So an adapter that hangs can still be unkeyed, and its ports taken back.
 */
public final class IoThread implements Executor, AutoCloseable {
  /** Before sockets get their turn again. */
  private static final int TASKS_PER_TURN = 256;

  private static final Timer EARLIEST = new Timer(Long.MIN_VALUE, 0, () -> {});

  /** For whichever socket is being read. It holds any datagram. */
  final ByteBuffer inbound = ByteBuffer.allocateDirect(65_536);

  private final Selector selector;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final NavigableSet<Timer> timers =
      new ConcurrentSkipListSet<>(
          Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
  private final AtomicLong order = new AtomicLong();
  private final List<SelectionKey> ready = new ArrayList<>();
  private final long origin = System.nanoTime();
  private final Consumer<Throwable> failed;
  private final Thread thread;

  private record Timer(long due, long order, Runnable task) {}

  /** Starts it. {@code failed} is told, on this thread, of whatever a task or a listener throws. */
  public IoThread(String name, Consumer<Throwable> failed) {
    try {
      this.selector = Selector.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.failed = failed;
    this.thread = new Thread(this::run, name);
    thread.setDaemon(true);
    thread.start();
  }

  public Thread thread() {
    return thread;
  }

  /** Tasks that have yet to run. */
  public int backlog() {
    return waiting.get();
  }

  /** Once this is closed, the task is ignored. */
  @Override
  public void execute(Runnable task) {
    if (selector.isOpen()) {
      tasks.add(task);
      waiting.incrementAndGet();
      wake();
    }
  }

  public AdapterHost.Scheduled schedule(Duration delay, Runnable task) {
    Timer timer = new Timer(now() + delay.toNanos(), order.getAndIncrement(), task);
    timers.add(timer);
    wake();
    return () -> timers.remove(timer);
  }

  /** Closes every socket, and runs nothing more. Any thread may call it. */
  @Override
  public synchronized void close() {
    if (selector.isOpen()) {
      selector.keys().forEach(key -> close(key.channel()));
      close(selector);
    }
  }

  synchronized SelectionKey register(SelectableChannel channel, int interest, Runnable handler)
      throws IOException {
    if (!selector.isOpen()) {
      throw new IOException("the adapter has been stopped");
    }
    channel.configureBlocking(false);
    return channel.register(selector, interest, handler);
  }

  /** A channel keeps its port until the selector has let go of it. */
  void release(SelectableChannel channel) {
    close(channel);
    if (Thread.currentThread() == thread) {
      try {
        selector.selectNow();
      } catch (IOException | ClosedSelectorException closed) {
        // Then it has let go of everything.
      }
    }
  }

  private static void close(Closeable resource) {
    try {
      resource.close();
    } catch (IOException gone) {
      // The descriptor is freed even so.
    }
  }

  private void wake() {
    if (Thread.currentThread() != thread) {
      selector.wakeup();
    }
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private void run() {
    while (selector.isOpen()) {
      try {
        select();
        serveSockets();
        runTimers();
        runTasks();
      } catch (Throwable e) {
        if (selector.isOpen()) {
          failed.accept(e);
        }
      }
    }
  }

  private void select() throws IOException {
    // A flag left set would turn every wait into a spin.
    var unused = Thread.interrupted();
    Timer next = firstTimer();
    long wait = next == null ? Long.MAX_VALUE : next.due() - now();
    if (wait <= 0 || !tasks.isEmpty() || !selector.selectedKeys().isEmpty()) {
      selector.selectNow();
    } else {
      selector.select(TimeUnit.NANOSECONDS.toMillis(wait - 1) + 1);
    }
  }

  private void serveSockets() {
    ready.clear();
    ready.addAll(selector.selectedKeys());
    selector.selectedKeys().clear();
    for (SelectionKey key : ready) {
      if (key.isValid()) {
        ((Runnable) key.attachment()).run();
      }
    }
  }

  private void runTimers() {
    long now = now();
    for (Timer next = firstTimer();
        next != null && next.due() <= now && selector.isOpen();
        next = firstTimer()) {
      if (timers.remove(next)) {
        next.task().run();
      }
    }
  }

  private @Nullable Timer firstTimer() {
    return timers.ceiling(EARLIEST);
  }

  private void runTasks() {
    for (int i = 0; i < TASKS_PER_TURN && selector.isOpen(); i++) {
      Runnable task = tasks.poll();
      if (task == null) {
        return;
      }
      waiting.decrementAndGet();
      task.run();
    }
  }
}
