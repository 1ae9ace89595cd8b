package iwf.server.calls;

import iwf.config.Settings;
import iwf.core.radio.RadioEvents;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.media.relay.RadioLine;
import iwf.media.relay.RelayContext;
import iwf.server.radio.RadioHost;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Carries one channel's events and commands between its adapter's thread and its call's loop. */
final class ChannelBridge implements Channel {
  /** Frames that may wait for the adapter's thread: 5 s. */
  static final int MAX_WAITING_FRAMES = 250;

  private final RadioHost host;

  private final CallLoop loop;
  private final RadioLine line;
  private final AtomicInteger waitingFrames = new AtomicInteger();

  /** Only the adapter's thread uses it. */
  private @Nullable Channel channel;

  ChannelBridge(RadioHost host, CallLoop loop, RelayContext relay) {
    this.host = host;
    this.loop = loop;
    Settings.Radio radio = host.settings();
    this.line =
        new RadioLine(
            relay,
            this,
            radio.system().abilities().codec(),
            new RadioLine.Gains(radio.gainFromRadio(), radio.gainToRadio()));
  }

  /** The channel's speech, as the core uses it. */
  RadioLine line() {
    return line;
  }

  /** For the adapter to report to. */
  ChannelEvents eventsFor(RadioEvents leg) {
    return new FromRadio(leg);
  }

  /** On the adapter's thread, before any command runs there. */
  void attach(Channel real) {
    channel = real;
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    ToRadio transmission = new ToRadio(events);
    host.execute(() -> transmission.begin(talker));
    return transmission;
  }

  @Override
  public void notHeard() {
    host.execute(() -> Objects.requireNonNull(channel).notHeard());
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    host.execute(() -> Objects.requireNonNull(channel).urgencyChanged(urgency));
  }

  private final class FromRadio implements ChannelEvents {
    private final RadioEvents leg;

    FromRadio(RadioEvents leg) {
      this.leg = leg;
    }

    @Override
    public void keyedUp(Talker talker) {
      if (talker.urgency() == Urgency.NORMAL) {
        offer(() -> leg.keyedUp(talker));
      } else {
        loop.execute(() -> leg.keyedUp(talker));
      }
    }

    @Override
    public void voice(VoiceFrame frame) {
      offer(
          () -> {
            leg.voiceArrived();
            line.received(frame);
          });
    }

    @Override
    public void unkeyed() {
      offer(leg::unkeyed);
    }

    @Override
    public void encrypted(Talker talker) {
      offer(() -> leg.encrypted(talker));
    }

    @Override
    public void declared(int unit, Urgency urgency) {
      loop.execute(() -> leg.declared(unit, urgency));
    }

    @Override
    public void affiliated(int unit, boolean present) {
      loop.execute(() -> leg.affiliated(unit, present));
    }

    /** Ordinary speech may be shed: the core starts and ends a transmission by its voice alone. */
    private void offer(Runnable event) {
      if (loop.isOverloaded()) {
        host.dropped("loop-overloaded");
      } else {
        loop.execute(event);
      }
    }
  }

  /** Whatever the adapter throws, its transmission is ended, once, and the core is told. */
  private final class ToRadio implements Transmission, Transmission.Events {
    private final Transmission.Events core;

    // Only the adapter's thread uses these.
    private @Nullable Transmission real;
    private boolean broken;

    ToRadio(Transmission.Events core) {
      this.core = core;
    }

    void begin(Talker talker) {
      try {
        if (host.isLeased()) {
          real = Objects.requireNonNull(channel).transmit(talker, this);
          host.keyed().incrementAndGet();
        }
      } finally {
        if (real == null) {
          refused(Refusal.UNAVAILABLE);
        }
      }
    }

    @Override
    public void granted() {
      loop.execute(core::granted);
    }

    @Override
    public void refused(Transmission.Refusal refusal) {
      loop.execute(() -> core.refused(refusal));
    }

    @Override
    public void send(VoiceFrame frame) {
      if (waitingFrames.get() >= MAX_WAITING_FRAMES) {
        host.dropped("adapter-overloaded");
        return;
      }
      waitingFrames.incrementAndGet();
      host.execute(() -> deliver(frame));
    }

    private void deliver(VoiceFrame frame) {
      waitingFrames.decrementAndGet();
      if (real == null || broken || !host.isLeased()) {
        return;
      }
      broken = true;
      try {
        real.send(frame);
        broken = false;
      } finally {
        if (broken) {
          refused(Refusal.UNAVAILABLE);
        }
      }
    }

    @Override
    public void end() {
      host.execute(this::finish);
    }

    private void finish() {
      Transmission ending = real;
      real = null;
      if (ending != null) {
        host.keyed().decrementAndGet();
        ending.end();
      }
    }
  }
}
