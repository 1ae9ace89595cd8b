package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.media.link.Alarm;
import java.time.Duration;

/**
 * Finds the radio behind the emergency marker that the peer has put on a call. The marker names
 * nobody, and stays while others answer, so it goes to the radio that is talking or talks next.
 */
final class Claim {
  /** Whoever talks later than this may be answering, and must not be taken to be in trouble. */
  private static final Duration FIRST_WORDS = Duration.ofSeconds(2);

  /** A radio that interrupts another to declare is heard this soon after its marker. */
  private static final Duration INTERRUPTION = Duration.ofSeconds(1);

  private static final long NONE = -1;

  private final AdapterHost host;
  private final ChannelEvents events;
  private final Alarm waiting;
  private boolean open;
  private long openedAt;
  private int unit;

  /** Transmissions are numbered as they begin. */
  private long latest;

  private long latestBeforeOpen;
  private long holder = NONE;

  Claim(AdapterHost host, ChannelEvents events) {
    this.host = host;
    this.events = events;
    this.waiting = new Alarm(host);
  }

  /** The peer has marked a group call. */
  void open() {
    openFor(Talker.UNKNOWN_UNIT);
    waiting.set(FIRST_WORDS, this::unclaimed);
  }

  /** The peer has marked a call that has only this radio in it. */
  void openFor(int radio) {
    open = true;
    openedAt = host.nanoTime();
    latestBeforeOpen = latest;
    holder = NONE;
    unit = radio;
  }

  boolean isOpen() {
    return open;
  }

  /** Numbers a new transmission. */
  long begin() {
    return ++latest;
  }

  /** Whether the marker is this transmission's, as far as its unit is known by now. */
  boolean covers(long transmission, int talker) {
    if (!open) {
      return false;
    }
    if (waiting.isSet() || interrupts(transmission)) {
      waiting.cancel();
      holder = transmission;
    }
    if (transmission == holder) {
      unit = talker;
      return true;
    }
    return talker == unit && talker != Talker.UNKNOWN_UNIT;
  }

  /**
   * The gateway has ended the emergency. One that it has not yet heard of is another, and stays.
   */
  void cancel() {
    open &= waiting.isSet();
  }

  /** The marker has gone, or the call. Even the shortest emergency is reported. */
  void close() {
    open = false;
    if (waiting.isSet()) {
      waiting.cancel();
      unclaimed();
    }
  }

  private boolean interrupts(long transmission) {
    return holder != NONE
        && holder <= latestBeforeOpen
        && transmission > latestBeforeOpen
        && host.nanoTime() - openedAt < INTERRUPTION.toNanos();
  }

  private void unclaimed() {
    events.declared(Talker.UNKNOWN_UNIT, Urgency.EMERGENCY);
  }
}
