package iwf.server.calls;

import iwf.core.media.RadioPort;
import iwf.core.radio.RadioEvents;
import iwf.core.radio.UnitCall;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.media.relay.RelayContext;
import iwf.server.radio.RadioHost;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Carries one private call between its adapter's thread and the loop of the private calls. */
final class UnitCallBridge implements UnitCall.Incoming {
  private final RadioHost host;
  private final CallLoop loop;
  private final ChannelBridge channel;
  private final FromRadio fromRadio;

  /** Only the loop uses it. It is null if the call was refused at once. */
  private UnitCall.@Nullable Events core;

  /** Only the adapter's thread uses it. It is null if the adapter failed to place the call. */
  private @Nullable PrivateCall real;

  UnitCallBridge(RadioHost host, CallLoop loop, RelayContext relay) {
    this.host = host;
    this.loop = loop;
    this.channel = new ChannelBridge(host, loop, relay);
    this.fromRadio = new FromRadio(channel.eventsFor(new Keying()));
  }

  /** On the loop, before any event runs there. */
  void deliverTo(UnitCall.Events events) {
    core = events;
  }

  /** On the adapter's thread. Whatever the adapter throws, the core hears an outcome. */
  void place(Function<PrivateCall.Events, PrivateCall> dial) {
    try {
      attach(dial.apply(fromRadio));
    } finally {
      if (real == null) {
        fromRadio.refused(PrivateCall.Refusal.FAILED);
      }
    }
  }

  /** On the adapter's thread. Gives what the adapter is to report to. */
  PrivateCall.Events attach(PrivateCall call) {
    real = call;
    channel.attach(call);
    return fromRadio;
  }

  @Override
  public RadioPort port() {
    return channel.line();
  }

  @Override
  public void ringing() {
    answer(PrivateCall.Incoming::ringing);
  }

  @Override
  public void accept(CallTerms terms) {
    answer(call -> call.accept(terms));
  }

  @Override
  public void refuse(PrivateCall.Refusal refusal) {
    answer(call -> call.refuse(refusal));
  }

  @Override
  public void hangUp() {
    host.execute(
        () -> {
          if (real != null) {
            real.hangUp();
          }
        });
  }

  private void answer(Consumer<PrivateCall.Incoming> command) {
    host.execute(() -> command.accept((PrivateCall.Incoming) Objects.requireNonNull(real)));
  }

  private void tell(Consumer<UnitCall.Events> event) {
    if (core != null) {
      event.accept(core);
    }
  }

  private final class Keying implements RadioEvents {
    @Override
    public void keyedUp(Talker talker) {
      tell(events -> events.keyedUp(talker));
    }

    @Override
    public void voiceArrived() {
      tell(UnitCall.Events::voiceArrived);
    }

    @Override
    public void unkeyed() {
      tell(UnitCall.Events::unkeyed);
    }

    @Override
    public void encrypted(Talker talker) {
      tell(events -> events.encrypted(talker));
    }

    @Override
    public void declared(int unit, Urgency urgency) {
      tell(events -> events.declared(unit, urgency));
    }
  }

  /** Signalling events are never shed: a call has only a few. */
  private final class FromRadio implements PrivateCall.Events {
    private final ChannelEvents speech;

    FromRadio(ChannelEvents speech) {
      this.speech = speech;
    }

    @Override
    public void ringing() {
      post(UnitCall.Events::ringing);
    }

    @Override
    public void answered() {
      post(UnitCall.Events::answered);
    }

    @Override
    public void refused(PrivateCall.Refusal refusal) {
      post(events -> events.refused(refusal));
    }

    @Override
    public void forwarded(int unit) {
      post(events -> events.forwarded(unit));
    }

    @Override
    public void ended() {
      post(UnitCall.Events::ended);
    }

    @Override
    public void keyedUp(Talker talker) {
      speech.keyedUp(talker);
    }

    @Override
    public void voice(VoiceFrame frame) {
      speech.voice(frame);
    }

    @Override
    public void unkeyed() {
      speech.unkeyed();
    }

    @Override
    public void encrypted(Talker talker) {
      speech.encrypted(talker);
    }

    @Override
    public void declared(int unit, Urgency urgency) {
      speech.declared(unit, urgency);
    }

    private void post(Consumer<UnitCall.Events> event) {
      loop.execute(() -> tell(event));
    }
  }
}
