package iwf.media.rtp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts one stream's packets back in order. It does no I/O and reads no clock: times are
 * nanoseconds, and the caller calls {@link #expire} at the {@link #deadline}.
 *
 * <p>A packet in order passes at once. One behind a gap waits for at most the patience. A new SSRC,
 * or a jump of 100 or more either way, starts the stream afresh.
 *
 * <p>A packet from just behind, or from the stream that was last left, is a <em>stray</em>: either
 * a copy or a straggler, or the first of a sender that has started again. Only what follows can
 * tell, so it is set aside. It is dropped if the stream carries on. It is played if it comes after
 * a pause of 200 ms, or if five come in a row.
 *
 * <p>At most 99 packets wait, and 16 strays.
 */
public final class Reorderer<T> {
  /** Takes the packets. It must not call back into the reorderer. */
  public interface Sink<T> {
    /** The next packet, and how many were given up just before it. */
    void next(T packet, int missingBefore);

    /**
     * A packet was thrown away as a {@code duplicate}, as {@code late} or as {@code old-source}.
     */
    void dropped(String reason);
  }

  private static final int WINDOW = 100; // MAX_MISORDER of RFC 3550 A.1
  private static final int HISTORY_MASK = 127;
  private static final long PAUSE = Duration.ofMillis(200).toNanos();
  private static final int RESTART_RUN = 5;
  private static final int MAX_STRAYS = 16;

  private static final String DUPLICATE = "duplicate";
  private static final String LATE = "late";
  private static final String OLD_SOURCE = "old-source";

  private record Waiting<T>(T packet, long deadline) {}

  private record Stray<T>(int ssrc, int sequence, T packet, String reason) {}

  private record Position(int ssrc, int sequence) {}

  private final long patience;
  private final Sink<T> sink;
  private final TreeMap<Long, Waiting<T>> waiting = new TreeMap<>();
  private final List<Stray<T>> strays = new ArrayList<>();
  private final BitSet givenUp = new BitSet(HISTORY_MASK + 1);

  private boolean started;
  private int ssrc;
  private long expected; // extended, so that it never wraps
  private long lastAccepted;
  private long straysDeadline;
  private @Nullable Position left;

  public Reorderer(Duration patience, Sink<T> sink) {
    this.patience = patience.toNanos();
    this.sink = sink;
  }

  /** Takes a packet as it arrives. Only the low 16 bits of the sequence are used. */
  public void offer(int ssrc, int sequence, T packet, long now) {
    expire(now);
    int ahead = distance(expected, sequence);
    if (started && ssrc == this.ssrc && Math.abs(ahead) < WINDOW) {
      if (ahead >= 0) {
        dropStrays();
        accept(ahead, packet, now);
      } else {
        boolean late = givenUp.get(sequence & HISTORY_MASK);
        var stray = new Stray<>(ssrc, sequence, packet, late ? LATE : DUPLICATE);
        // A pause explains neither a packet that we waited for, nor a copy of the last one.
        setAside(stray, !late && ahead != -1, now);
      }
    } else if (wasLeft(ssrc, sequence)) {
      setAside(new Stray<>(ssrc, sequence, packet, OLD_SOURCE), true, now);
    } else {
      dropStrays();
      restart(ssrc, sequence);
      accept(0, packet, now);
    }
  }

  /** Gives up the gaps whose time has run out. */
  public void expire(long now) {
    while (!waiting.isEmpty() && now - gapDeadline() >= 0) {
      skipGap();
    }
    if (now - straysDeadline >= 0) {
      dropStrays();
    }
  }

  /** Whether {@link #expire} has work ahead. */
  public boolean isWaiting() {
    return !waiting.isEmpty() || !strays.isEmpty();
  }

  /** When to call {@link #expire}. It has a meaning only while {@link #isWaiting}. */
  public long deadline() {
    if (waiting.isEmpty()) {
      return straysDeadline;
    }
    long gap = gapDeadline();
    return strays.isEmpty() || gap - straysDeadline < 0 ? gap : straysDeadline;
  }

  /** Delivers all that waits behind a gap, and keeps the position in the stream. */
  public void flush() {
    while (!waiting.isEmpty()) {
      skipGap();
    }
    dropStrays();
  }

  private void accept(int ahead, T packet, long now) {
    lastAccepted = now;
    if (ahead == 0) {
      deliver(packet, 0);
    } else if (waiting.putIfAbsent(expected + ahead, new Waiting<>(packet, now + patience))
        != null) {
      sink.dropped(DUPLICATE);
    }
  }

  /** Delivers the expected packet, and those that waited only for it. */
  private void deliver(T packet, int missingBefore) {
    advance(false);
    sink.next(packet, missingBefore);
    while (!waiting.isEmpty() && waiting.firstKey() == expected) {
      advance(false);
      sink.next(waiting.pollFirstEntry().getValue().packet(), 0);
    }
  }

  private void skipGap() {
    var first = waiting.pollFirstEntry();
    int missing = (int) (first.getKey() - expected);
    for (int i = 0; i < missing; i++) {
      advance(true);
    }
    deliver(first.getValue().packet(), missing);
  }

  private void advance(boolean missing) {
    givenUp.set((int) (expected++ & HISTORY_MASK), missing);
  }

  private long gapDeadline() {
    long earliest = waiting.firstEntry().getValue().deadline();
    for (Waiting<T> each : waiting.values()) {
      if (each.deadline() - earliest < 0) {
        earliest = each.deadline();
      }
    }
    return earliest;
  }

  private boolean wasLeft(int ssrc, int sequence) {
    return left != null
        && left.ssrc() == ssrc
        && Math.abs(distance(left.sequence(), sequence)) < WINDOW;
  }

  private void setAside(Stray<T> stray, boolean mayFollowPause, long now) {
    if (strays.size() == MAX_STRAYS || (!strays.isEmpty() && !near(strays.get(0), stray))) {
      dropStrays();
    }
    if (strays.stream().anyMatch(other -> other.sequence() == stray.sequence())) {
      sink.dropped(DUPLICATE);
      return;
    }
    strays.add(stray);
    straysDeadline = now + PAUSE;
    long run = strays.stream().filter(other -> !other.reason().equals(LATE)).count();
    if (run >= RESTART_RUN || (mayFollowPause && now - lastAccepted >= PAUSE)) {
      restartFromStrays(stray.sequence(), now);
    }
  }

  private void restartFromStrays(int around, long now) {
    strays.sort(Comparator.comparingInt(stray -> distance(around, stray.sequence())));
    restart(strays.get(0).ssrc(), strays.get(0).sequence());
    for (Stray<T> stray : strays) {
      accept(distance(expected, stray.sequence()), stray.packet(), now);
    }
    strays.clear();
  }

  private void restart(int ssrc, int sequence) {
    while (!waiting.isEmpty()) {
      skipGap();
    }
    left = started ? new Position(this.ssrc, (int) expected) : null;
    started = true;
    this.ssrc = ssrc;
    expected = sequence & 0xFFFF;
    givenUp.clear();
  }

  private void dropStrays() {
    if (!strays.isEmpty()) {
      strays.forEach(stray -> sink.dropped(stray.reason()));
      strays.clear();
    }
  }

  private static boolean near(Stray<?> one, Stray<?> other) {
    return one.ssrc() == other.ssrc()
        && Math.abs(distance(one.sequence(), other.sequence())) < MAX_STRAYS;
  }

  private static int distance(long from, int to) {
    return (short) (to - from);
  }
}
