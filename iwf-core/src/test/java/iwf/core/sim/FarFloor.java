package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import java.util.Objects;
import java.util.OptionalInt;

/** Another system's floor control server, with talkers of its own. */
final class FarFloor implements FarEnd {
  private static final String NO_TRACK = "";

  private final Leg leg;
  private final World world;

  // Each is a request's Track Info, or null.
  private String holder;
  private String queued;

  private boolean ownTalker;
  private int turn;
  private int sequence;

  FarFloor(Leg leg) {
    this.leg = leg;
    this.world = leg.world;
  }

  @Override
  public void begin(boolean floorAsked) {
    if (floorAsked) {
      grant(NO_TRACK);
    } else if (world.now() < Simulation.HOUR && world.chance(0.5)) {
      talk();
    }
  }

  /** Over the gateway's talker, it is a pre-emption or a dual floor. */
  @Override
  public void talk() {
    world.count("traffic: MCPTT key-ups");
    int indicator = holder != null && world.chance(0.3) ? FloorPacket.DUAL_FLOOR : 0;
    if (holder != null && indicator == 0) {
      send(new FloorMessage.Revoke(FloorMessage.Revoke.PREEMPTED), 0, holder);
      holder = null;
    }
    int mine = ++turn;
    ownTalker = true;
    McpttId talker = leg.loop.group == null ? leg.user : world.any(Town.PHONES);
    send(
        new FloorMessage.Taken(talker, true, ++sequence, OptionalInt.empty()), indicator, NO_TRACK);
    speak(mine, indicator, Habits.talkMillis(world));
  }

  private void speak(int mine, int indicator, int left) {
    if (turn != mine) {
      return;
    }
    if (left > 0 && leg.sendVoice()) {
      world.after(Speech.PACKET_MILLIS, () -> speak(mine, indicator, left - Speech.PACKET_MILLIS));
    } else {
      ownTalker = false;
      free(indicator);
    }
  }

  @Override
  public boolean heeds(FloorMessage message) {
    return true;
  }

  @Override
  public void receive(FloorPacket packet) {
    FloorMessage message = packet.message();
    String track = Objects.requireNonNullElse(packet.trackInfo(), NO_TRACK);
    if (message instanceof FloorMessage.Request) {
      requested(track);
    } else if (message instanceof FloorMessage.Release) {
      queued = track.equals(queued) ? null : queued;
      holder = track.equals(holder) ? null : holder;
      if (holder == null && !ownTalker) {
        free(0);
      }
    } else if (message instanceof FloorMessage.QueuePositionRequest) {
      int position = track.equals(queued) ? 1 : FloorMessage.QueuePositionInfo.NOT_QUEUED;
      send(new FloorMessage.QueuePositionInfo(position, 1), 0, track);
    }
  }

  private void requested(String track) {
    if (track.equals(holder) || (holder == null && !ownTalker) || world.chance(0.2)) {
      grant(track);
    } else if (world.chance(0.5)) {
      queued = track;
      send(new FloorMessage.QueuePositionInfo(1, 1), 0, track);
    } else {
      send(new FloorMessage.Deny(FloorMessage.Deny.ANOTHER_HAS_PERMISSION), 0, track);
    }
  }

  private void free(int indicator) {
    if (queued != null && holder == null) {
      grant(queued);
    } else {
      send(new FloorMessage.Idle(++sequence), indicator, NO_TRACK);
    }
  }

  private void grant(String track) {
    turn++;
    ownTalker = false;
    holder = track;
    queued = track.equals(queued) ? null : queued;
    send(new FloorMessage.Granted(30, 1, OptionalInt.empty()), 0, track);
  }

  private void send(FloorMessage message, int indicator, String track) {
    leg.toGateway(new FloorPacket(message, false, indicator, track.isEmpty() ? null : track));
  }
}
