package iwf.media.echo;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.AdapterThread;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.media.codec.Vocoders;
import iwf.media.echo.Memory.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a talkgroup and the gateway, and keeps our own speech from starting a call when a
 * bridge or a donor radio sends it back. It lives on the adapter's thread.
 *
 * <p>It is ours if it bears the unit id that we have just talked as, or if it sounds like what we
 * have just sent. Only a key-up that could be an echo waits for that comparison, and nothing of it
 * is lost if it is not one.
 */
public final class EchoFilter implements ChannelEvents, Channel {
  /** A parrot waits for the unkey, and a little longer, before it plays back. */
  private static final long UNIT_MEMORY = Duration.ofSeconds(5).toNanos();

  private static final long LOOP = VoiceFrame.DURATION.multipliedBy(Memory.FRAMES).toNanos();

  /** What has said nothing for so long is let through. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** A gap in the frames that ends a transmission, as it does in the core. */
  private static final long SILENCE = Duration.ofMillis(500).toNanos();

  private enum State {
    IDLE,
    /** Its frames are held until there is a verdict. */
    SUSPECT,
    /** It sounds like ours, but somebody may yet talk on behind it. */
    ECHO,
    /** It bears our unit id. */
    OUR_UNIT,
    GENUINE
  }

  private final ChannelEvents gateway;
  private final Abilities abilities;
  private final Memory memory;
  private final AdapterThread clock;
  private final Runnable echoed;
  private final List<VoiceFrame> held = new ArrayList<>();
  private @Nullable Channel radios;
  private State state = State.IDLE;
  private Talker talker = Talker.UNKNOWN;
  private AdapterHost.Scheduled patience = () -> {};

  /** How many of the held frames were not like ours. */
  private int doubted;

  private long lastHeard;

  private Talker ours = Talker.UNKNOWN;
  private long lastSent;

  /** Until when a key-up may be an echo, although we are no longer sending. */
  private long waryUntil;

  private boolean sending;

  /** {@code echoed} is told of each transmission that is held back. */
  public EchoFilter(
      ChannelEvents gateway,
      Abilities abilities,
      Vocoders vocoders,
      AdapterThread clock,
      Runnable echoed) {
    this.gateway = gateway;
    this.abilities = abilities;
    this.clock = clock;
    this.echoed = echoed;
    this.memory =
        vocoders.isWaveform(abilities.codec())
            ? new WaveMemory(vocoders.require(abilities.codec()))
            : new FrameMemory();
    this.waryUntil = clock.nanoTime();
  }

  /** Gives the adapter's channel, as the gateway is to use it. */
  public Channel watching(Channel channel) {
    radios = channel;
    return this;
  }

  @Override
  public Transmission transmit(Talker as, Transmission.Events events) {
    Transmission real = requireNonNull(radios).transmit(as, events);
    return new Transmission() {
      @Override
      public void send(VoiceFrame frame) {
        sent(as, frame);
        real.send(frame);
      }

      @Override
      public void end() {
        sending = false;
        real.end();
      }
    };
  }

  private void sent(Talker as, VoiceFrame frame) {
    long now = clock.nanoTime();
    if (!sending) {
      if (now - lastSent > LOOP) {
        memory.forget();
      }
      // A loop shows itself within this time. After a longer talk, a reply need not wait.
      waryUntil = now + LOOP;
      sending = true;
    }
    ours = as;
    lastSent = now;
    memory.sent(frame);
  }

  @Override
  public Transmission transmitEncrypted(Talker as, Transmission.Events events) {
    return requireNonNull(radios).transmitEncrypted(as, events);
  }

  @Override
  public void notHeard() {
    requireNonNull(radios).notHeard();
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    requireNonNull(radios).urgencyChanged(urgency);
  }

  @Override
  public void keyedUp(Talker named) {
    if (named.isKnown()
        && talker.isKnown()
        && named.unit() != talker.unit()
        && state != State.GENUINE) {
      unkeyed();
    }
    boolean fresh = begin();
    talker = named.isKnown() || !talker.isKnown() ? named : talker;
    if ((fresh || state != State.GENUINE) && bearsOurUnit(named)) {
      becomeEcho(State.OUR_UNIT);
    } else if (state == State.GENUINE) {
      gateway.keyedUp(named);
    } else if (cannotWait(named)) {
      release();
    }
  }

  private boolean bearsOurUnit(Talker named) {
    return named.isKnown()
        && named.unit() == ours.unit()
        && !named.urgency().outranks(ours.urgency())
        && clock.nanoTime() - lastSent < UNIT_MEMORY;
  }

  /** An emergency is never doubted, nor a talker whom a system's own floor has granted. */
  private boolean cannotWait(Talker named) {
    return named.urgency() != Urgency.NORMAL
        || (state == State.SUSPECT
            && named.isKnown()
            && abilities.has(Abilities.Feature.ARBITRATION));
  }

  @Override
  public void voice(VoiceFrame frame) {
    begin();
    if (state == State.GENUINE) {
      gateway.voice(frame);
    } else if (state != State.OUR_UNIT) {
      held.add(frame);
      judge();
    }
  }

  @Override
  public void unkeyed() {
    if (state == State.SUSPECT && memory.judge(held, true) == Verdict.OURS) {
      becomeEcho(State.ECHO);
    } else if (state == State.SUSPECT) {
      release();
    }
    if (state == State.GENUINE || state == State.IDLE) {
      gateway.unkeyed();
    }
    talker = Talker.UNKNOWN;
    enter(State.IDLE);
  }

  @Override
  public void encrypted(Talker named) {
    enter(State.IDLE);
    gateway.encrypted(named);
  }

  @Override
  public void encryptedVoice(Talker named, VoiceFrame frame) {
    gateway.encryptedVoice(named, frame);
  }

  @Override
  public void declared(int unit, Urgency urgency) {
    gateway.declared(unit, urgency);
  }

  @Override
  public void affiliated(int unit, boolean present) {
    gateway.affiliated(unit, present);
  }

  /** Returns whether this event starts a transmission. */
  private boolean begin() {
    long now = clock.nanoTime();
    boolean fresh = state == State.IDLE || (state != State.SUSPECT && now - lastHeard > SILENCE);
    lastHeard = now;
    if (fresh && (sending || waryUntil - now > 0)) {
      enter(State.SUSPECT);
      patience = clock.schedule(PATIENCE, this::release);
    } else if (fresh) {
      enter(State.GENUINE);
    }
    return fresh;
  }

  private void judge() {
    Verdict verdict = memory.judge(held.subList(doubted, held.size()), false);
    if (verdict == Verdict.OURS) {
      becomeEcho(State.ECHO);
    } else if (verdict == Verdict.OTHER && (state == State.SUSPECT || doubted > 0)) {
      release();
    } else if (verdict == Verdict.OTHER) {
      // A lost packet or a squelch tail may spoil one stretch of an echo, but not two.
      doubted = held.size();
    } else if (held.size() > Memory.FRAMES) {
      held.remove(0);
      doubted = Math.max(0, doubted - 1);
    }
  }

  private void becomeEcho(State kind) {
    if (state != State.ECHO && state != State.OUR_UNIT) {
      echoed.run();
    }
    waryUntil = lastSent + LOOP;
    enter(kind);
  }

  private void release() {
    List<VoiceFrame> frames = List.copyOf(held);
    enter(State.GENUINE);
    gateway.keyedUp(talker);
    frames.forEach(gateway::voice);
  }

  private void enter(State next) {
    state = next;
    held.clear();
    doubted = 0;
    patience.cancel();
  }
}
