package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import java.util.ArrayList;
import java.util.List;

/** The sockets of one MCPTT leg. */
final class FakePort extends FakeVoice implements McpttPort {
  final List<FloorPacket> sent = new ArrayList<>();
  McpttPort.Events events;
  int ssrc;
  boolean closed;
  boolean ignoring;

  FakePort(Stage rig) {
    super(rig);
  }

  @Override
  void announceFrame() {
    if (!closed) {
      events.voiceArrived(true);
    }
  }

  @Override
  public LocalMedia describe(FloorOptions options) {
    return new LocalMedia(FakePeer.ADDRESS, FakePeer.ADDRESS, options);
  }

  @Override
  public void connect(RemoteMedia remote, McpttPort.Events events) {
    this.events = events;
  }

  @Override
  public void send(FloorPacket packet) {
    assertFalse(closed, "sent on a closed port");
    sent.add(packet);
  }

  @Override
  public void ignoreFirstTalker(boolean ignore) {
    ignoring = ignore;
  }

  @Override
  public void sendAs(int ssrc) {
    this.ssrc = ssrc;
  }

  @Override
  public void close() {
    assertFalse(closed, "closed twice");
    closed = true;
  }
}
