package iwf.lmr.dmr;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.Burst;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.EmbeddedLc;
import iwf.lmr.dmr.wire.LinkControl;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.TalkerAlias;
import iwf.media.link.OrderedStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One stream from a radio. Its first packet fixes where it goes.
 *
 * <p>Only link control tells speech from ciphertext. So if the header was lost, the voice is held
 * until the embedded link control or the terminator has been read, and is then played whole.
 */
final class Reception implements Slot.User {
  /** Finds who listens to a stream. It is asked once, when the talker's urgency is known. */
  interface Audience {
    @Nullable Ear of(Route route, Talker talker);
  }

  /** A superframe. After so long a stream no longer keeps others off its slot. */
  private static final long FADE = Duration.ofMillis(360).toNanos();

  /** A longer gap is a new transmission to the gateway, and is not concealed. */
  private static final int MAX_CONCEALED_BURSTS = 8;

  /** Six superframes: all four blocks of an alias may come before the ids do. */
  private static final int MAX_HELD_FRAMES = 6 * Burst.SUPERFRAME * Burst.FRAMES;

  private enum Voice {
    UNKNOWN,
    CLEAR,
    ENCRYPTED
  }

  private final AdapterHost host;
  private final Route route;
  private final Audience audience;
  private final OrderedStream<Dmrd> order;
  private final EmbeddedLc embedded = new EmbeddedLc();
  private final TalkerAlias alias = new TalkerAlias();
  private final Deque<VoiceFrame> held = new ArrayDeque<>();
  private Voice voice = Voice.UNKNOWN;
  private Talker talker;
  private @Nullable Ear ear;
  private @Nullable Talker announced;
  private boolean routed;
  private boolean declared;
  private boolean speaking;
  private boolean ended;

  /** The wire's eight bits, extended. */
  private int sequence;

  private long lastHeard;

  Reception(AdapterHost host, Dmrd first, Audience audience) {
    this.host = host;
    this.route = first.route();
    this.audience = audience;
    this.order = new OrderedStream<>(host, this::next);
    this.talker = Talker.of(route.source());
    this.sequence = first.sequence();
  }

  Route route() {
    return route;
  }

  /** Whether a packet with this stream's id is a part of it: a sender may use an id again. */
  boolean includes(Dmrd packet) {
    boolean header = packet.type() == Dmrd.HEADER && packet.route().destination() != 0;
    return ended ? !header && !hasFaded() : !header || packet.route().equals(route);
  }

  void received(Dmrd packet) {
    if (ended) {
      host.dropped("late");
      return;
    }
    if (hasFaded() && voice == Voice.CLEAR) {
      announced = null; // The gateway may have given it up.
    }
    lastHeard = host.nanoTime();
    sequence += (byte) (packet.sequence() - sequence);
    order.offer(0, sequence, packet);
  }

  /** Takes a block of the alias that came in a packet of its own. */
  void named(LinkControl block) {
    learn(block);
    report();
  }

  void close() {
    ended = true;
    order.close();
  }

  @Override
  public boolean isOnAir() {
    return !ended && !hasFaded();
  }

  @Override
  public boolean isEmergency() {
    return talker.urgency() == Urgency.EMERGENCY;
  }

  @Override
  public boolean isOurs() {
    return false;
  }

  private boolean hasFaded() {
    return host.nanoTime() - lastHeard > FADE;
  }

  private void next(Dmrd packet, int missingBefore) {
    if (!packet.isOfCall()) {
      host.dropped("not-voice");
      return;
    }
    if (packet.indicatesPrivacy()) {
      encrypted();
    }
    packet.linkControl().ifPresent(this::learn);
    if (packet.isVoice()) {
      embedded.add(packet.position(), packet.burst()).ifPresent(this::learn);
      if (speaking && missingBefore <= MAX_CONCEALED_BURSTS) {
        held.addAll(
            Collections.nCopies(missingBefore * Burst.FRAMES, VoiceFrame.lost(Codec.AMBE2)));
      }
      held.addAll(packet.burst().frames());
      speaking = true;
    }
    report();
    // A terminator for talkgroup 0 is an odd frame too. If it was meant, the silence will tell.
    if (packet.type() == Dmrd.TERMINATOR && packet.route().destination() != 0) {
      end();
    }
  }

  private void learn(LinkControl control) {
    if (control.isEncrypted()) {
      encrypted();
    } else if (control.isVoice() && voice == Voice.UNKNOWN) {
      voice = Voice.CLEAR;
    }
    if (control.isEmergency()) {
      talker = talker.withPreemption(true).withUrgency(Urgency.EMERGENCY);
    }
    talker = alias.add(control).map(talker::withName).orElse(talker);
  }

  private void encrypted() {
    if (voice != Voice.ENCRYPTED) {
      voice = Voice.ENCRYPTED;
      announced = null;
      if (ear != null) {
        ear.release(this);
      }
    }
  }

  /** Tells the gateway what is new. */
  private void report() {
    if (voice == Voice.UNKNOWN) {
      dropHeld(MAX_HELD_FRAMES, "no-link-control");
      return;
    }
    if (!routed) {
      routed = true;
      ear = audience.of(route, talker);
    }
    if (ear == null) {
      dropHeld(0, "not-ours");
    } else if (voice == Voice.CLEAR) {
      play(ear);
    } else {
      if (announced == null) {
        announced = talker;
        ear.events().encrypted(talker);
      }
      declare(ear);
      dropHeld(0, "encrypted");
    }
  }

  private void play(Ear listener) {
    boolean heard = listener.listensTo(this);
    if (!listener.turnTo(this)) {
      declare(listener);
      dropHeld(0, "collision");
      return;
    }
    if (!heard || !talker.equals(announced)) {
      announced = talker;
      listener.events().keyedUp(talker);
    }
    held.forEach(listener.events()::voice);
    held.clear();
  }

  /** An emergency gets through even when its words do not. */
  private void declare(Ear listener) {
    if (isEmergency() && !declared) {
      declared = true;
      listener.events().declared(route.source(), Urgency.EMERGENCY);
    }
  }

  private void end() {
    close();
    dropHeld(0, "no-link-control");
    if (ear != null) {
      ear.release(this);
    }
  }

  private void dropHeld(int keep, String reason) {
    if (held.size() > keep) {
      host.dropped(reason);
    }
    while (held.size() > keep) {
      held.remove();
    }
  }
}
