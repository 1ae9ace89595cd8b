package iwf.core.controlling;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.McpttPort;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import org.jspecify.annotations.Nullable;

/** What one leg says and hears, and its floor messages. */
final class LegVoice {
  private final McpttPort port;
  private final Speaking speaking;
  private final Listening listening;

  /** It came after the talk had started, and so will hear its end after the floor is free. */
  private boolean behind;

  private @Nullable FloorPacket postponedIdle;
  private boolean closed;

  LegVoice(GroupContext context, McpttPort port) {
    this.port = port;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, this::caughtUp);
  }

  Talk speak(Talk.Speaker speaker) {
    listening.stop();
    return speaking.name(speaker);
  }

  void stopSpeaking() {
    speaking.finish();
  }

  void hear(Talk talk, int ssrc) {
    int from = talk.entryPoint();
    behind = from < talk.burst().length();
    port.sendAs(ssrc);
    listening.start(talk, from);
  }

  void sendAs(int ssrc) {
    port.sendAs(ssrc);
  }

  void stopHearing() {
    listening.stop();
  }

  /** A phone stops playing at Floor Idle, so one that is behind gets it after the last word. */
  void send(FloorPacket packet) {
    if (closed) {
      return;
    }
    if (packet.message() instanceof FloorMessage.Idle
        && behind
        && listening.isPlaying()
        && !packet.has(FloorPacket.DUAL_FLOOR)) {
      postponedIdle = packet;
      return;
    }
    if (!(packet.message() instanceof FloorMessage.Ack)) {
      postponedIdle = null;
    }
    port.send(packet);
  }

  /** The leg leaves the floor in between, which may still end its talk. */
  void close(Runnable leaveFloor) {
    closed = true;
    listening.stop();
    leaveFloor.run();
    speaking.cut();
    port.close();
  }

  private void caughtUp() {
    if (postponedIdle != null) {
      send(postponedIdle);
    }
  }
}
