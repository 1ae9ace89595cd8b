package iwf.lmr.websocket.net;

import io.netty.channel.Channel;
import iwf.lmr.api.AdapterHost;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The way from Netty's thread to the adapter's. While it is full the sockets are not read, so TCP
 * holds the client back and no alarm is dropped.
 */
final class Inbox {
  /** What the read under way has brought still goes in. */
  static final int MAX_WAITING = 256;

  private final AdapterHost host;
  private final AtomicInteger waiting = new AtomicInteger();
  private final Set<Channel> paused = ConcurrentHashMap.newKeySet();
  private final Map<String, Integer> drops = new ConcurrentHashMap<>();

  Inbox(AdapterHost host) {
    this.host = host;
  }

  boolean isFull() {
    return waiting.get() >= MAX_WAITING;
  }

  void post(Channel from, Runnable task) {
    if (waiting.incrementAndGet() >= MAX_WAITING) {
      from.config().setAutoRead(false);
      paused.add(from);
    }
    host.execute(
        () -> {
          if (waiting.decrementAndGet() <= MAX_WAITING / 2) {
            resume();
          }
          task.run();
        });
  }

  private void resume() {
    for (Iterator<Channel> each = paused.iterator(); each.hasNext(); ) {
      Channel channel = each.next();
      each.remove();
      channel.config().setAutoRead(true);
    }
  }

  /** Counts a drop. However many there are, one task for each reason waits. */
  void dropped(String reason) {
    if (drops.merge(reason, 1, Integer::sum) == 1) {
      host.execute(
          () -> {
            for (int left = Objects.requireNonNull(drops.remove(reason)); left > 0; left--) {
              host.dropped(reason);
            }
          });
    }
  }
}
