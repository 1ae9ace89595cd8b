package iwf.lab.p25;

import iwf.sip.stack.Hop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Where each talkgroup is registered. Any thread may wait for a change. */
final class Registrations {
  /** The gateway's Contact for a talkgroup, and where that is. */
  record Binding(String contact, Hop hop) {}

  private final Map<Integer, Binding> bindings = new HashMap<>();

  synchronized @Nullable Binding get(int talkgroup) {
    return bindings.get(talkgroup);
  }

  synchronized void set(int talkgroup, @Nullable Binding binding) {
    bindings.compute(talkgroup, (key, old) -> binding);
    notifyAll();
  }

  synchronized void await(int talkgroup, boolean registered, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (bindings.containsKey(talkgroup) != registered) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException(
            "talkgroup %d is %s registered after %d ms"
                .formatted(talkgroup, registered ? "not" : "still", timeout.toMillis()));
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
