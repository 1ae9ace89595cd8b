package iwf.lmr.svxlink;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Transmission.Refusal;
import iwf.lmr.api.VoiceFrame;
import iwf.media.link.Alarm;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Talks to the reflector. It gives the floor to the first node whose audio arrives, and silently
 * drops the others'. So we ask with a frame of silence, and speak only once it names us as the
 * talker.
 */
final class Transmitter implements Channel {
  /** A request or a flush may be lost, and is sent so many times, so far apart. */
  private static final int TRIES = 5;

  private static final Duration INTERVAL = Duration.ofMillis(200);
  private static final byte[] SILENCE = new byte[2 * Codec.PCM_16K.samplesPerFrame()];

  private final Alarm asking;
  private final Alarm flushing;
  private @Nullable Session session;
  private @Nullable Turn turn;
  private boolean otherTalks;

  Transmitter(AdapterHost host) {
    this.asking = new Alarm(host);
    this.flushing = new Alarm(host);
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    Turn next = new Turn(events);
    if (session == null || otherTalks) {
      events.refused(session == null ? Refusal.UNAVAILABLE : Refusal.BUSY);
    } else {
      turn = next;
      // While the reflector thinks that we still talk, it would not name us again.
      if (!flushing.isSet()) {
        next.ask(TRIES);
      }
    }
    return next;
  }

  void connected(Session up) {
    session = up;
  }

  void disconnected() {
    refuse(Refusal.UNAVAILABLE);
    flushing.cancel();
    session = null;
    otherTalks = false;
  }

  void ourTurn(boolean begins) {
    if (turn != null && begins && asking.isSet()) {
      asking.cancel();
      turn.granted = true;
      turn.events.granted();
    } else if (turn != null && !begins && turn.granted) {
      refuse(Refusal.UNAVAILABLE); // The reflector's limit on talking has run out.
    }
  }

  void othersTurn(boolean begins) {
    otherTalks = begins;
    if (begins) {
      refuse(Refusal.BUSY);
    }
  }

  void flushed() {
    if (flushing.isSet()) {
      flushing.cancel();
      resume();
    }
  }

  private void refuse(Refusal why) {
    Turn refused = turn;
    if (refused != null) {
      refused.end();
      refused.events.refused(why);
    }
  }

  private void flush(int tries) {
    if (tries == 0) {
      resume();
    } else {
      requireNonNull(session).send(Packet.FLUSH);
      flushing.set(INTERVAL, () -> flush(tries - 1));
    }
  }

  private void resume() {
    if (turn != null) {
      turn.ask(TRIES);
    }
  }

  private final class Turn implements Transmission {
    private final Transmission.Events events;
    private @Nullable UnaryOperator<byte[]> encoder;
    private boolean granted;

    Turn(Transmission.Events events) {
      this.events = events;
    }

    void ask(int tries) {
      if (tries == 0) {
        refuse(Refusal.UNAVAILABLE);
      } else {
        say(SILENCE);
        asking.set(INTERVAL, () -> ask(tries - 1));
      }
    }

    @Override
    public void send(VoiceFrame frame) {
      if (turn == this && granted) {
        say(frame.isLost() ? SILENCE : frame.data());
      }
    }

    @Override
    public void end() {
      if (turn != this) {
        return;
      }
      turn = null;
      asking.cancel();
      if (granted && requireNonNull(session).format().lags()) {
        say(SILENCE);
      }
      if (encoder != null) {
        flush(TRIES);
      }
    }

    private void say(byte[] samples) {
      Session current = requireNonNull(session);
      if (encoder == null) {
        encoder = current.format().newEncoder();
      }
      current.send(Packet.AUDIO, encoder.apply(samples));
    }
  }
}
