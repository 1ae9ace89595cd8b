package iwf.media.srtp;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The runs of indexes that any leg has taken or sent. A key serves many legs, so a leg's own replay
 * window cannot know a packet from another leg or an earlier call. Any thread may call it.
 */
final class History {
  static final int RUNS = 1 << 16;

  /** A stream's runs are in neighbouring slots, of which the stalest gives way. */
  private static final int WAYS = 8;

  /** A server may send one talker's packets to several legs of ours, at about the same time. */
  static final Duration FAN_OUT = Duration.ofSeconds(2);

  static final int FAN_OUT_PACKETS = 128;

  /** What one leg has had of one stream. Only that leg changes it. */
  static final class Run {
    private final long key;
    private final int ssrc;
    private final boolean ours;
    private volatile long lowest;
    private volatile long highest;
    private volatile long time;

    private Run(long key, int ssrc, boolean ours, long index, long now) {
      this.key = key;
      this.ssrc = ssrc;
      this.ours = ours;
      this.lowest = index;
      this.highest = index;
      this.time = now;
    }

    void add(long index, long now) {
      lowest = Math.min(lowest, index);
      highest = Math.max(highest, index);
      time = now;
    }

    boolean covers(int ssrc, long index) {
      return this.ssrc == ssrc && lowest <= index && index <= highest;
    }
  }

  private final AtomicReferenceArray<@Nullable Run> runs = new AtomicReferenceArray<>(RUNS);

  Run begin(SessionKey key, int ssrc, boolean ours, long index, long now) {
    int first = firstSlot(key, ssrc);
    int stalest = first;
    long longest = Long.MIN_VALUE;
    for (int slot = first; slot < first + WAYS; slot++) {
      Run run = runs.get(slot);
      long age = run == null ? Long.MAX_VALUE : now - run.time;
      if (age > longest) {
        longest = age;
        stalest = slot;
      }
    }
    Run run = new Run(key.saltHigh, ssrc, ours, index, now);
    runs.set(stalest, run);
    return run;
  }

  /**
   * Gives null if no run but the asker's own has this packet.
   *
   * @param mayFanOut whether another leg may be taking the same packets now
   */
  @Nullable Fault check(
      SessionKey key, int ssrc, long index, @Nullable Run own, boolean mayFanOut, long now) {
    int first = firstSlot(key, ssrc);
    for (int slot = first; slot < first + WAYS; slot++) {
      Run run = runs.get(slot);
      if (run == null || run == own || run.key != key.saltHigh || !run.covers(ssrc, index)) {
        continue;
      }
      if (run.ours) {
        return Fault.REFLECTED;
      }
      if (!mayFanOut
          || now - run.time > FAN_OUT.toNanos()
          || run.highest - index > FAN_OUT_PACKETS) {
        return Fault.REPLAYED;
      }
    }
    return null;
  }

  private static int firstSlot(SessionKey key, int ssrc) {
    long mixed = (key.saltHigh ^ ssrc) * 0x9E3779B97F4A7C15L;
    return (int) (mixed >>> 32) & (RUNS - WAYS);
  }
}
