package iwf.lmr.dmr;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.LinkControl;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.dmr.wire.StreamWriter;
import java.util.List;

/** Puts the gateway's speech on the slots. Nobody grants anything: a free slot is the grant. */
final class Transmitter {
  private final HomebrewSettings settings;
  private final Network network;
  private final List<Slot> slots = List.of(new Slot(), new Slot());

  Transmitter(HomebrewSettings settings, Network network) {
    this.settings = settings;
    this.network = network;
  }

  Slot slot(int number) {
    return slots.get(number - 1);
  }

  boolean isUp() {
    return network.isUp();
  }

  /** {@code done} runs once if it is granted, when it leaves the air for whatever reason. */
  Sending transmit(Route route, Talker talker, Transmission.Events events, Runnable done) {
    Sending sending = new Sending(route, talker, events, done);
    if (!network.isUp()) {
      events.refused(Transmission.Refusal.UNAVAILABLE);
    } else if (slot(route.slot()).take(sending)) {
      sending.onAir = true;
      events.granted();
    } else {
      events.refused(Transmission.Refusal.BUSY);
    }
    return sending;
  }

  /** For a request that has been refused. */
  Transmission nothing() {
    return new Transmission() {
      @Override
      public void send(VoiceFrame frame) {}

      @Override
      public void end() {}
    };
  }

  void unkeyAll() {
    slots.forEach(Slot::clear);
  }

  final class Sending implements Transmission, Slot.User {
    private final boolean emergency;
    private final StreamWriter writer;
    private final Transmission.Events events;
    private final Runnable done;
    private boolean onAir;

    private Sending(Route route, Talker talker, Transmission.Events events, Runnable done) {
      this.emergency = talker.urgency() == Urgency.EMERGENCY;
      this.events = events;
      this.done = done;
      this.writer =
          new StreamWriter(
              route,
              settings.colour(),
              LinkControl.voice(route, emergency, false),
              settings.sendsAlias() ? talker.name() : "",
              network::send);
    }

    @Override
    public void send(VoiceFrame frame) {
      if (onAir) {
        writer.add(frame);
      }
    }

    @Override
    public void end() {
      if (onAir) {
        onAir = false;
        writer.end();
        done.run();
      }
    }

    @Override
    public void displaced() {
      end();
      events.refused(network.isUp() ? Refusal.BUSY : Refusal.UNAVAILABLE);
    }

    @Override
    public boolean isOnAir() {
      return onAir;
    }

    @Override
    public boolean isEmergency() {
      return emergency;
    }

    @Override
    public boolean isOurs() {
      return true;
    }
  }
}
