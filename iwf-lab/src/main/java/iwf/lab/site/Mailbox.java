package iwf.lab.site;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;

/** What listeners have heard and nobody has yet asked for. Any thread may use it. */
public final class Mailbox<T> {
  /** Beyond so many, the oldest is forgotten. */
  private static final int CAPACITY = 1000;

  private final String listeners;
  private final BlockingQueue<T> waiting = new LinkedBlockingQueue<>(CAPACITY);

  public Mailbox(String listeners) {
    this.listeners = listeners;
  }

  public void put(T heard) {
    while (!waiting.offer(heard)) {
      waiting.poll();
    }
  }

  /** Takes the oldest, waiting for one if need be. */
  public T take(Duration timeout) throws InterruptedException, TimeoutException {
    T next = waiting.poll(timeout.toNanos(), NANOSECONDS);
    if (next == null) {
      throw new TimeoutException(listeners + " heard nothing in " + timeout.toMillis() + " ms");
    }
    return next;
  }
}
