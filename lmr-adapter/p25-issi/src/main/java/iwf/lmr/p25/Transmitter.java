package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Transmission.Refusal;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.media.link.Alarm;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks the home for the channel of a talkgroup or a unit-to-unit call, and talks on it. A request
 * outlives the call that it was first made in, so that speech held by the gateway survives a home
 * that has restarted.
 */
final class Transmitter {
  private static final Duration T_REQUEST = Duration.ofMillis(500);
  static final Duration T_END = Duration.ofMillis(20);
  static final int R_END = 4;

  /** From key-up, or from the first Wait, to the grant. */
  static final Duration WAIT_TIMEOUT = Duration.ofSeconds(5);

  /** Two seconds of Requests without any answer: the home no longer knows this call. */
  private static final int UNANSWERED_REQUESTS = 4;

  private enum State {
    /** Waiting for a call, or for the last transmission's Ends to go out. */
    BEGIN,
    REQUESTING,
    WAITING,
    TRANSMITTING
  }

  private final AdapterHost host;
  private final IssiSettings settings;
  private final int talkgroup;
  private final Runnable callIsDead;
  private final Runnable ended;
  private final Alarm nextRequest;
  private final Alarm nextEnd;
  private final Alarm timeout;
  private @Nullable Consumer<PttPacket> link;
  private @Nullable Spurt spurt;
  private int tsn;

  Transmitter(
      AdapterHost host, IssiSettings settings, int talkgroup, Runnable callIsDead, Runnable ended) {
    this.host = host;
    this.settings = settings;
    this.talkgroup = talkgroup;
    this.callIsDead = callIsDead;
    this.ended = ended;
    this.nextRequest = new Alarm(host);
    this.nextEnd = new Alarm(host);
    this.timeout = new Alarm(host);
    // NIST's home relays a caller only under the TSN of its own onward link, which starts at 4.
    this.tsn = talkgroup == HeaderWord.NO_GROUP ? 2 : 0;
  }

  Transmission transmit(Talker talker, boolean encrypted, Transmission.Events events) {
    var next = new Spurt(talker, encrypted, events, link != null);
    spurt = next;
    timeout.set(WAIT_TIMEOUT, this::timedOut);
    begin();
    return next;
  }

  boolean isBusy() {
    return spurt != null;
  }

  /** Whether the gateway talks, or asks to, in an emergency. */
  boolean isEmergency() {
    return spurt != null && spurt.packer.isEmergency();
  }

  /** What is left of the gateway's transmission, if it has one, is ordinary. */
  void endEmergency() {
    if (spurt != null) {
      spurt.packer.endEmergency();
    }
  }

  /** A call is ready. */
  void attach(Consumer<PttPacket> link) {
    this.link = link;
    begin();
  }

  /** The call is going. What it carried is ended now, while it can still be said. */
  void detach() {
    Spurt cut = spurt;
    if (cut != null) {
      cut.packer.flush();
    }
    if (nextEnd.isSet() || (cut != null && cut.state != State.BEGIN)) {
      for (int i = 0; i < R_END; i++) {
        send(PttPacket.of(PacketType.END, tsn));
      }
    }
    link = null;
    nextEnd.cancel();
    nextRequest.cancel();
    if (cut != null) {
      boolean talking = cut.state == State.TRANSMITTING;
      cut.state = State.BEGIN;
      cut.inOlderCall = false;
      if (talking) {
        refuse(Refusal.UNAVAILABLE);
      }
    }
  }

  /** The first packet has come over a new link. A Request before it may have been too early. */
  void linkOpened() {
    if (spurt != null && spurt.state == State.REQUESTING && !spurt.inOlderCall) {
      request(spurt);
    }
  }

  /** Takes a Grant, Wait, Deny, Mute or Unmute. */
  void received(PttPacket packet) {
    Spurt asking = spurt;
    PacketType type = packet.type();
    if (type == PacketType.MUTE || type == PacketType.UNMUTE) {
      send(PttLink.confirmation(packet, settings));
    }
    if (asking == null || asking.state == State.BEGIN || packet.tsn() != tsn) {
      if (type == PacketType.GRANT || type == PacketType.WAIT) {
        // The home must not hold a channel for a request that we have withdrawn.
        send(PttPacket.of(PacketType.END, packet.tsn()));
      }
      return;
    }
    switch (type) {
      case GRANT -> {
        asking.granted = true;
        proceed(asking);
      }
      case UNMUTE -> {
        asking.muted = false;
        proceed(asking);
      }
      case WAIT -> await(asking);
      case MUTE -> {
        asking.muted = true;
        if (asking.state == State.TRANSMITTING) {
          refuse(Refusal.BUSY);
        } else {
          await(asking);
        }
      }
      case DENY -> denied(asking);
      default -> throw new IllegalArgumentException(type.name());
    }
  }

  /** Tells the gateway that its transmission, if it has one, will not be heard. */
  void refuse(Refusal refusal) {
    Spurt refused = spurt;
    if (refused != null) {
      refused.end();
      refused.events.refused(refusal);
    }
  }

  /** Ends the gateway's transmission, if it has one, without a word to the gateway. */
  void withdraw() {
    if (spurt != null) {
      spurt.end();
    }
  }

  private void begin() {
    if (spurt != null && spurt.state == State.BEGIN && link != null && !nextEnd.isSet()) {
      tsn = tsn + 2 > PttPacket.MAX_TSN ? 2 : tsn + 2;
      spurt.state = State.REQUESTING;
      spurt.granted = false;
      spurt.muted = false;
      request(spurt);
    }
  }

  private void request(Spurt asking) {
    if (asking.inOlderCall && asking.requests++ == UNANSWERED_REQUESTS) {
      callIsDead.run();
      return;
    }
    send(asking.packer.packet(PacketType.REQUEST, tsn));
    nextRequest.set(T_REQUEST, () -> request(asking));
  }

  /** The Requests go on, since nothing else would make up for a Grant that is lost. */
  private void await(Spurt asking) {
    if (asking.state == State.REQUESTING) {
      asking.state = State.WAITING;
      asking.inOlderCall = false;
      timeout.set(WAIT_TIMEOUT, this::timedOut);
    }
  }

  /** A home that allows us no emergencies may still take the words. */
  private void denied(Spurt asking) {
    if (asking.packer.isEmergency() && asking.state != State.TRANSMITTING) {
      host.dropped("emergency-refused");
      asking.packer.endEmergency();
      asking.state = State.BEGIN;
      asking.inOlderCall = false;
      nextRequest.cancel();
      sendEnds(R_END);
    } else {
      refuse(Refusal.BUSY);
    }
  }

  private void proceed(Spurt asking) {
    if (asking.granted && !asking.muted && asking.state != State.TRANSMITTING) {
      asking.state = State.TRANSMITTING;
      nextRequest.cancel();
      timeout.cancel();
      asking.events.granted();
    }
  }

  private void timedOut() {
    boolean queued = spurt != null && spurt.state == State.WAITING;
    refuse(queued ? Refusal.BUSY : Refusal.UNAVAILABLE);
  }

  /** The last End goes 60 ms after the first, which is also the least time before keying again. */
  private void sendEnds(int times) {
    send(PttPacket.of(PacketType.END, tsn));
    if (times > 1) {
      nextEnd.set(T_END, () -> sendEnds(times - 1));
    } else {
      begin();
    }
  }

  private void send(PttPacket packet) {
    if (link != null) {
      link.accept(packet);
    }
  }

  private final class Spurt implements Transmission {
    final Packer packer;
    final Events events;

    State state = State.BEGIN;
    boolean inOlderCall;
    boolean granted;
    boolean muted;
    int requests;

    Spurt(Talker talker, boolean encrypted, Events events, boolean inOlderCall) {
      this.events = events;
      this.packer =
          new Packer(
              host,
              settings,
              talkgroup,
              talker,
              encrypted,
              packet -> Transmitter.this.send(packet.as(packet.type(), tsn)));
      this.inOlderCall = inOlderCall;
    }

    @Override
    public void send(VoiceFrame frame) {
      if (spurt != this || state != State.TRANSMITTING) {
        host.dropped("not-granted");
        return;
      }
      packer.add(frame);
    }

    @Override
    public void end() {
      if (spurt != this) {
        return;
      }
      packer.flush();
      spurt = null;
      nextRequest.cancel();
      timeout.cancel();
      if (state != State.BEGIN) {
        sendEnds(R_END);
      }
      ended.run();
    }
  }
}
