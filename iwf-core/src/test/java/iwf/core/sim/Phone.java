package iwf.core.sim;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.TrackInfo;
import java.util.OptionalInt;

/** A floor participant. A rude one talks without a grant and after a revoke, and never releases. */
final class Phone implements FarEnd {
  private static final int REPEAT_MILLIS = 500;
  private static final int MAX_REQUESTS = 3;

  private final Leg leg;
  private final World world;
  private final boolean rude;
  private boolean wanting;
  private boolean talking;
  private boolean answered;
  private int press;

  Phone(Leg leg) {
    this.leg = leg;
    this.world = leg.world;
    this.rude = world.chance(0.05);
  }

  @Override
  public void begin(boolean floorAsked) {
    if (floorAsked) {
      talk();
    }
  }

  @Override
  public void talk() {
    if (wanting) {
      return;
    }
    world.count("traffic: MCPTT key-ups");
    int mine = ++press;
    wanting = true;
    answered = false;
    talking = rude || leg.role == Leg.Role.DUPLEX;
    if (leg.role != Leg.Role.DUPLEX) {
      request(mine, 1);
    }
    world.after(
        world.between(20, Speech.PACKET_MILLIS), () -> speak(mine, Habits.talkMillis(world)));
  }

  private void request(int mine, int attempt) {
    if (press == mine && wanting && !answered && attempt <= MAX_REQUESTS) {
      send(new FloorMessage.Request(OptionalInt.of(world.between(1, 15)), null));
      world.after(REPEAT_MILLIS, () -> request(mine, attempt + 1));
    }
  }

  private void speak(int mine, int left) {
    if (press != mine || !wanting) {
      return;
    }
    if (left > 0 && (!talking || leg.sendVoice())) {
      world.after(Speech.PACKET_MILLIS, () -> speak(mine, left - Speech.PACKET_MILLIS));
    } else {
      release();
    }
  }

  private void release() {
    wanting = false;
    talking = false;
    if (!rude && leg.role != Leg.Role.DUPLEX) {
      send(new FloorMessage.Release(null));
    }
  }

  @Override
  public boolean heeds(FloorMessage message) {
    return !(message instanceof FloorMessage.Idle || message instanceof FloorMessage.Taken);
  }

  @Override
  public void receive(FloorPacket packet) {
    FloorMessage message = packet.message();
    answered = true;
    if (message instanceof FloorMessage.Granted && wanting) {
      talking = true;
    } else if (message instanceof FloorMessage.QueuePositionInfo) {
      if (wanting && world.chance(0.2)) {
        send(new FloorMessage.QueuePositionRequest(null));
      }
    } else if (message instanceof FloorMessage.Deny) {
      wanting &= rude || talking;
    } else if (!rude && !(message instanceof FloorMessage.Ack)) {
      release();
    }
  }

  private void send(FloorMessage message) {
    String track = leg.role == Leg.Role.FUNCTION ? TrackInfo.push(null, true, press % 2) : null;
    leg.toGateway(new FloorPacket(message, world.chance(0.05), 0, track));
  }
}
