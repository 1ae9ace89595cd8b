package iwf.server.calls;

import iwf.core.directory.FloorRules;
import iwf.core.floor.Loss;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.AdapterThread;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Plays one talkgroup's encrypted transmissions on another. It stands beside the media relay, which
 * shortens pauses and fills gaps: either would put the radios' key stream out of step. Only the
 * listening adapter's thread uses it.
 */
final class EncryptedRelay {
  /** A talker that is silent for so long has gone. */
  private static final long SILENCE = Duration.ofMillis(500).toNanos();

  /** P25 may name the talker only after a superframe. */
  private static final long IDENTIFICATION = Duration.ofMillis(400).toNanos();

  private static final long RETRY = Duration.ofMillis(250).toNanos();
  private static final long FRAME = VoiceFrame.DURATION.toNanos();
  private static final int MAX_WAITING = 8;

  /** In each transmission: more than the longest hold. */
  private static final int MAX_HELD = 640;

  private record Held(VoiceFrame frame, long arrival) {}

  private final AdapterThread host;
  private final BiFunction<Talker, Transmission.Events, Transmission> channel;
  private final FloorRules rules;
  private final Consumer<Loss> lost;
  private final Deque<Passage> line = new ArrayDeque<>();
  private @Nullable Passage incoming;
  private AdapterHost.Scheduled timer = () -> {};

  /** {@code lost} is told once of each transmission that is not heard whole. */
  EncryptedRelay(
      AdapterThread host,
      BiFunction<Talker, Transmission.Events, Transmission> channel,
      FloorRules rules,
      Consumer<Loss> lost) {
    this.host = host;
    this.channel = channel;
    this.rules = rules;
    this.lost = lost;
  }

  void voice(Talker talker, VoiceFrame frame) {
    long now = host.nanoTime();
    Passage passage = incoming;
    if (passage == null || passage.isOver(now)) {
      passage = new Passage(talker, now);
      incoming = passage;
      admit(passage);
    }
    passage.add(talker, frame, now);
    advance();
  }

  void unkeyed() {
    if (incoming != null) {
      incoming.unkeyed = true;
      advance();
    }
  }

  /** An urgent talker does not wait behind others' words. */
  private void admit(Passage next) {
    for (Passage other : line) {
      if (next.talker.urgency().outranks(other.talker.urgency())) {
        other.cut(Loss.PREEMPTED);
      }
    }
    if (line.stream().filter(other -> !other.cut).count() > MAX_WAITING) {
      next.cut(Loss.BACKLOG);
    } else {
      line.add(next);
    }
  }

  /** Whatever the adapter throws, the timer runs on, and so it is unkeyed in the end. */
  private void advance() {
    long now = host.nanoTime();
    try {
      line.forEach(passage -> passage.forgetStale(now));
      while (!line.isEmpty() && line.element().isSpent(now)) {
        line.remove().unkey();
      }
      if (!line.isEmpty()) {
        line.element().play(now);
      }
    } finally {
      timer.cancel();
      if (!line.isEmpty()) {
        long wait = line.element().due - now;
        timer = host.schedule(Duration.ofNanos(wait > 0 ? wait : FRAME), this::advance);
      }
    }
  }

  /** One press of one radio's button. */
  private final class Passage {
    private final Deque<Held> held = new ArrayDeque<>();
    private final long began;
    private Talker talker;
    private long lastArrival;
    private boolean unkeyed;
    private boolean cut;
    private boolean reported;
    private Loss delayedBy = Loss.NOT_GRANTED;
    private @Nullable KeyUp keyUp;

    /** When it may next send a frame, or ask again. */
    private long due;

    Passage(Talker talker, long now) {
      this.talker = talker;
      this.began = now;
      this.lastArrival = now;
      this.due = now;
    }

    boolean isOver(long now) {
      return unkeyed || now - lastArrival >= SILENCE;
    }

    boolean isSpent(long now) {
      return cut || (held.isEmpty() && isOver(now));
    }

    void add(Talker named, VoiceFrame frame, long now) {
      talker = named;
      lastArrival = now;
      if (now - began > rules.maxTalk().toNanos()) {
        report(Loss.TOO_LONG);
        cut |= held.isEmpty();
      } else if (held.size() == MAX_HELD) {
        report(Loss.BACKLOG);
      } else if (!cut) {
        held.add(new Held(frame, now));
      }
    }

    /** The radios then join late, as they can at any superframe. */
    void forgetStale(long now) {
      Duration limit = talker.urgency() == Urgency.NORMAL ? rules.maxHold() : FloorRules.HOLD_LIMIT;
      while (!held.isEmpty() && now - held.element().arrival() > limit.toNanos()) {
        held.remove();
        report(delayedBy);
      }
    }

    void play(long now) {
      if (held.isEmpty() || due - now > 0) {
        return;
      }
      if (keyUp == null && (talker.isKnown() || isOver(now) || now - began >= IDENTIFICATION)) {
        KeyUp asking = new KeyUp();
        keyUp = asking;
        asking.transmission = channel.apply(talker, asking);
      }
      KeyUp current = keyUp;
      if (current != null && current.refusal != null) {
        delayedBy = current.refusal == Transmission.Refusal.BUSY ? Loss.BUSY : Loss.NOT_GRANTED;
        due = now + RETRY;
        unkey();
      } else if (current != null && current.granted && current.transmission != null) {
        // A timer that is a little late does not add to the delay.
        due = (now - due < FRAME ? due : now) + FRAME;
        current.transmission.send(held.remove().frame());
      }
    }

    void cut(Loss why) {
      if (!cut && !(held.isEmpty() && unkeyed)) {
        report(why);
      }
      cut = true;
      held.clear();
    }

    void unkey() {
      KeyUp ending = keyUp;
      keyUp = null;
      if (ending != null && ending.transmission != null) {
        ending.transmission.end();
      }
    }

    private void report(Loss why) {
      if (!reported) {
        reported = true;
        lost.accept(why);
      }
    }
  }

  /** One request for the channel. Its answers may come from within the request. */
  private final class KeyUp implements Transmission.Events {
    private @Nullable Transmission transmission;
    private Transmission.@Nullable Refusal refusal;
    private boolean granted;

    @Override
    public void granted() {
      granted = true;
      host.execute(EncryptedRelay.this::advance);
    }

    @Override
    public void refused(Transmission.Refusal why) {
      refusal = why;
      host.execute(EncryptedRelay.this::advance);
    }
  }
}
