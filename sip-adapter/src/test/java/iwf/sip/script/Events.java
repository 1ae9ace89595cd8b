package iwf.sip.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** What happened on another thread, for a test to wait for. */
public final class Events<T> {
  private final BlockingQueue<T> queue = new LinkedBlockingQueue<>();

  public void add(T event) {
    queue.add(event);
  }

  public T next() {
    try {
      T event = queue.poll(20, TimeUnit.SECONDS);
      assertNotNull(event, "no event came");
      return event;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public void expect(T event) {
    assertEquals(event, next());
  }

  public void expectNone() {
    assertEquals(List.of(), List.copyOf(queue));
  }
}
