package iwf.sip.stack;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Requests that need nothing more unless they are repeated (Timer J of RFC 3261, and L of RFC
 * 6026). A whole transaction weighs twenty times as much, and a busy gateway has 32 s of them.
 */
final class Finished {
  private static final Duration TICK = Duration.ofSeconds(1);

  /** The first may come at once. */
  private static final long TICKS_KEPT = SipStack.TRANSACTION_TIMEOUT.dividedBy(TICK) + 1;

  private static final int OCTETS_OF_AN_ENTRY = 200;

  private record Entry(long lastTick, int footprint, Runnable answerAgain) {}

  private final Timers timers;
  private final Map<String, Entry> byKey = new LinkedHashMap<>();
  private long tick;
  private long footprint;

  Finished(Timers timers) {
    this.timers = timers;
  }

  /** A repeat is to get this response. */
  void answered(SipRequest request, byte[] response, Consumer<byte[]> out) {
    add(request, response.length, () -> out.accept(response));
  }

  /** A repeat is to be ignored. */
  void settled(SipRequest request) {
    add(request, 0, () -> {});
  }

  /** Whether the request is a repeat, which has now been dealt with. */
  boolean absorbs(SipRequest request) {
    Entry entry = byKey.get(request.jain.getTransactionId());
    if (entry != null) {
      entry.answerAgain().run();
    }
    return entry != null;
  }

  /** See {@link Footprint}. */
  long footprint() {
    return footprint;
  }

  private void add(SipRequest request, int octets, Runnable answerAgain) {
    if (byKey.isEmpty()) {
      timers.schedule(TICK, this::expire);
    }
    String key = request.jain.getTransactionId();
    // A key that is not all Latin-1 takes two octets for each character.
    Entry entry =
        new Entry(tick + TICKS_KEPT, OCTETS_OF_AN_ENTRY + 2 * key.length() + octets, answerAgain);
    if (byKey.putIfAbsent(key, entry) == null) {
      footprint += entry.footprint();
    }
  }

  private void expire() {
    tick++;
    for (Iterator<Entry> oldest = byKey.values().iterator(); oldest.hasNext(); oldest.remove()) {
      Entry entry = oldest.next();
      if (entry.lastTick() > tick) {
        timers.schedule(TICK, this::expire);
        return;
      }
      footprint -= entry.footprint();
    }
  }
}
