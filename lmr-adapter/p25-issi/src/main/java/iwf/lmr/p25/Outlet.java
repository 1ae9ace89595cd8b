package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.media.link.Alarm;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * What the home sends one serving RFSS: other people's transmissions, under TSNs of this link.
 *
 * <p>Nobody waits for an RFSS that is slow to answer, and it loses no words. It hears them as late
 * as it was, with their own spacing, until a pause lets it catch up.
 */
final class Outlet {
  /** An RFSS gives a transmission up after 500 ms with neither voice nor another Start. */
  private static final Duration T_START = Duration.ofMillis(360);

  private static final int R_START = 4;
  private final AdapterHost host;
  private final Consumer<PttPacket> link;
  private final Backlog backlog;
  private final Deque<Backlog.Entry> delayed = new ArrayDeque<>();
  private final Alarm nextDelayed;
  private final Alarm nextStart;
  private final Alarm nextEnd;
  private boolean open;
  private long delay;
  private boolean keyed;
  private boolean muted;

  /** Odd. The first is 5, as NIST's home has it. */
  private int tsn = 3;

  Outlet(AdapterHost host, Backlog backlog, Consumer<PttPacket> link) {
    this.host = host;
    this.backlog = backlog;
    this.link = link;
    this.nextDelayed = new Alarm(host);
    this.nextStart = new Alarm(host);
    this.nextEnd = new Alarm(host);
  }

  boolean isOpen() {
    return open;
  }

  boolean isListening() {
    return open && !muted;
  }

  /** Takes a Start, Progress or End, whatever its TSN. */
  void offer(PttPacket packet) {
    if (!open) {
      backlog.add(packet);
    } else if (delayed.isEmpty() && (delay == 0 || !keyed)) {
      delay = 0;
      send(packet);
    } else {
      delayed.add(new Backlog.Entry(host.nanoTime(), packet));
      sendDelayed();
    }
  }

  /** The RFSS is ready. */
  void open() {
    if (!open) {
      open = true;
      delayed.addAll(backlog.take());
      delay = delayed.isEmpty() ? 0 : host.nanoTime() - delayed.element().time();
      sendDelayed();
    }
  }

  /** Unkeys now, while it can still be said. */
  void close() {
    for (int i = 0; i < Transmitter.R_END && (keyed || nextEnd.isSet()); i++) {
      link.accept(PttPacket.of(PacketType.END, tsn));
    }
    open = false;
    keyed = false;
    muted = false;
    delayed.clear();
    nextDelayed.cancel();
    nextStart.cancel();
    nextEnd.cancel();
  }

  /** The RFSS wants no more of a transmission, or wants it again. */
  void mute(int which, boolean mute) {
    if (keyed && which == tsn) {
      muted = mute;
    }
  }

  private void sendDelayed() {
    while (!delayed.isEmpty()) {
      long wait = delayed.element().time() + delay - host.nanoTime();
      if (wait > 0) {
        nextDelayed.set(Duration.ofNanos(wait), this::sendDelayed);
        return;
      }
      send(delayed.remove().packet());
    }
  }

  private void send(PttPacket packet) {
    if (packet.type() == PacketType.END) {
      if (keyed) {
        nextStart.cancel();
        keyed = false;
        muted = false;
        sendEnds(tsn, Transmitter.R_END);
      }
      return;
    }
    if (!keyed) {
      keyed = true;
      tsn = tsn == PttPacket.MAX_TSN ? 1 : tsn + 2;
      sendStarts(packet.as(PacketType.START, tsn).withVoice(null, List.of()), R_START);
    }
    if (packet.type() == PacketType.START) {
      return;
    }
    nextStart.cancel();
    if (muted) {
      packet.voice().forEach(block -> host.dropped("muted"));
    } else {
      link.accept(packet.as(PacketType.PROGRESS, tsn));
    }
  }

  private void sendStarts(PttPacket start, int repeats) {
    link.accept(start);
    if (repeats > 0) {
      nextStart.set(T_START, () -> sendStarts(start, repeats - 1));
    }
  }

  private void sendEnds(int which, int times) {
    link.accept(PttPacket.of(PacketType.END, which));
    if (times > 1) {
      nextEnd.set(Transmitter.T_END, () -> sendEnds(which, times - 1));
    }
  }
}
