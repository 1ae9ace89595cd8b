package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Packets that wait for an RFSS to answer, from a Start on. If that takes too long, all go. */
final class Backlog {
  /** As on the MCPTT side, whoever comes later than this joins the live speech. */
  private static final long LIMIT = Duration.ofSeconds(2).toNanos();

  record Entry(long time, PttPacket packet) {}

  private final AdapterHost host;
  private final Deque<Entry> entries = new ArrayDeque<>();

  Backlog(AdapterHost host) {
    this.host = host;
  }

  void add(PttPacket packet) {
    expire();
    if (!entries.isEmpty() || packet.type() == PacketType.START) {
      entries.add(new Entry(host.nanoTime(), packet));
    }
  }

  Backlog copy() {
    var copy = new Backlog(host);
    copy.entries.addAll(entries);
    return copy;
  }

  List<Entry> take() {
    expire();
    List<Entry> taken = List.copyOf(entries);
    clear();
    return taken;
  }

  void clear() {
    entries.clear();
  }

  private void expire() {
    if (!entries.isEmpty() && host.nanoTime() - entries.element().time() > LIMIT) {
      clear();
    }
  }
}
