package iwf.lab.p25;

import iwf.lmr.p25.wire.Party;
import iwf.sip.stack.Hop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Where each talkgroup and unit is registered. Any thread may wait for a change. */
final class Registrations {
  /** The gateway's Contact for a party, and where that is. */
  record Binding(String contact, Hop hop) {}

  private final Map<Party, Binding> bindings = new HashMap<>();

  synchronized @Nullable Binding get(Party party) {
    return bindings.get(party);
  }

  synchronized void set(Party party, @Nullable Binding binding) {
    bindings.compute(party, (key, old) -> binding);
    notifyAll();
  }

  synchronized void await(Party party, boolean registered, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (bindings.containsKey(party) != registered) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException(
            "%s is %s registered after %d ms"
                .formatted(party, registered ? "not" : "still", timeout.toMillis()));
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
