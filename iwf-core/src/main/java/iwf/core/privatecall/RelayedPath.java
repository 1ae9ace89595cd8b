package iwf.core.privatecall;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.talk.TalkContext;

/**
 * One side of a call between two phones whose floor we do not run: it has none, or the caller's
 * controlling function runs it. Speech and floor control pass through (TS 24.380 6.4.2).
 */
final class RelayedPath implements PhoneParty.Path, McpttPort.Events {
  private final TalkContext context;
  private final McpttPort port;
  private final boolean toFocus;
  private final DuplexPath voice;
  private RelayedPath other = this;

  RelayedPath(TalkContext context, PhoneParty phone, boolean toFocus) {
    this.context = context;
    this.port = phone.port();
    this.toFocus = toFocus;
    this.voice = new DuplexPath(context, phone.id(), port, talk -> other.voice.hear(talk));
  }

  void joinTo(RelayedPath far) {
    other = far;
    far.other = this;
  }

  @Override
  public McpttPort.Events events() {
    return this;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    return offered.echoed(context.random());
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    if (toFocus) {
      follow(packet.message());
    }
    other.port.send(packet);
  }

  /** Our RTP takes the SSRC that the floor control server has given to the talker. */
  private void follow(FloorMessage message) {
    if (message instanceof FloorMessage.Granted granted) {
      granted.ssrc().ifPresent(port::sendAs);
    } else if (message instanceof FloorMessage.Taken taken) {
      taken.ssrc().ifPresent(other.port::sendAs);
    } else if (message instanceof FloorMessage.Idle) {
      voice.finish();
      other.voice.finish();
    }
  }

  @Override
  public void voiceArrived(boolean speech) {
    voice.voiceArrived(speech);
  }

  @Override
  public void close() {
    voice.close();
  }
}
