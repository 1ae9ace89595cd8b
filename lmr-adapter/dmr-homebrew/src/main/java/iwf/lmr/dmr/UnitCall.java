package iwf.lmr.dmr;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.Route;
import iwf.media.link.Alarm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One private call. A radio talks without waiting for an answer, so its words are kept for one. */
final class UnitCall implements PrivateCall.Incoming {
  /** How long the phone may ring after the radio's last word, if the hang time is shorter. */
  static final Duration RINGING = Duration.ofSeconds(30);

  /** Eight seconds, which leaves the gateway's recording room to catch up. */
  static final int MAX_KEPT = 400;

  private final AdapterHost host;
  private final Transmitter transmitter;
  private final Duration hangTime;
  private final int phone;
  private final Supplier<Route> toRadio;
  private final Consumer<UnitCall> closed;
  private final Alarm quiet;
  private final Ear ear = new Ear(new FromRadio());
  private final List<Consumer<ChannelEvents>> kept = new ArrayList<>();

  /** Null once it is over. */
  private PrivateCall.@Nullable Events events;

  private Transmitter.@Nullable Sending sending;
  private boolean answered;

  UnitCall(
      AdapterHost host,
      Transmitter transmitter,
      Duration hangTime,
      int phone,
      Supplier<Route> toRadio,
      Consumer<UnitCall> closed) {
    this.host = host;
    this.transmitter = transmitter;
    this.hangTime = hangTime;
    this.phone = phone;
    this.toRadio = toRadio;
    this.closed = closed;
    this.quiet = new Alarm(host);
  }

  int phone() {
    return phone;
  }

  Ear ear() {
    return ear;
  }

  void reportTo(PrivateCall.Events gateway) {
    events = gateway;
  }

  @Override
  public void ringing() {}

  @Override
  public void accept(CallTerms terms) {
    answered = true;
    PrivateCall.Events gateway = events;
    if (gateway != null) {
      kept.forEach(event -> event.accept(gateway));
      if (kept.size() == MAX_KEPT) {
        gateway.unkeyed(); // What comes now does not follow on.
      }
    }
    kept.clear();
    keepOpen();
  }

  @Override
  public void refuse(Refusal refusal) {
    hangUp();
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events answers) {
    if (events == null) {
      answers.refused(Transmission.Refusal.UNAVAILABLE);
      return transmitter.nothing();
    }
    sending = transmitter.transmit(toRadio.get(), talker, answers, this::keepOpen);
    keepOpen();
    return sending;
  }

  @Override
  public void hangUp() {
    events = null;
    quiet.cancel();
    kept.clear();
    if (sending != null) {
      sending.end();
    }
    closed.accept(this);
  }

  /** From the radio's side. */
  void end() {
    PrivateCall.Events gateway = events;
    hangUp();
    if (gateway != null) {
      gateway.ended();
    }
  }

  void keepOpen() {
    if (events == null || (sending != null && sending.isOnAir())) {
      quiet.cancel();
    } else {
      quiet.set(answered ? hangTime : Collections.max(List.of(hangTime, RINGING)), this::end);
    }
  }

  private void tell(Consumer<ChannelEvents> event) {
    if (events == null) {
      return;
    }
    if (answered) {
      event.accept(events);
    } else if (kept.size() < MAX_KEPT) {
      kept.add(event);
    } else {
      host.dropped("unanswered");
    }
    keepOpen();
  }

  private final class FromRadio implements ChannelEvents {
    @Override
    public void keyedUp(Talker talker) {
      if (!answered && talker.urgency() != Urgency.NORMAL) {
        declared(talker.unit(), talker.urgency());
      }
      tell(gateway -> gateway.keyedUp(talker));
    }

    @Override
    public void voice(VoiceFrame frame) {
      tell(gateway -> gateway.voice(frame));
    }

    @Override
    public void unkeyed() {
      tell(ChannelEvents::unkeyed);
    }

    @Override
    public void encrypted(Talker talker) {
      tell(gateway -> gateway.encrypted(talker));
    }

    /** It does not wait for the answer. */
    @Override
    public void declared(int unit, Urgency urgency) {
      if (events != null) {
        events.declared(unit, urgency);
      }
    }
  }
}
