package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import java.time.Duration;

/** A call without floor control: each side is heard whenever it sends. */
final class DuplexPath implements PhoneParty.Path, McpttPort.Events {
  /** A phone in a pause still sends comfort noise; one that is on hold sends nothing. */
  private static final Duration SILENCE = Duration.ofSeconds(2);

  private final Talk.Speaker phone;
  private final RadioParty radio;
  private final Speaking speaking;
  private final Listening listening;
  private final Agenda.Timer silence;

  DuplexPath(TalkContext context, McpttId phone, McpttPort port, RadioParty radio) {
    this.phone = context.speaker(phone, null, Member.DEFAULT_PRIORITY);
    this.radio = radio;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, () -> {});
    this.silence = context.agenda().timer(speaking::cut);
  }

  @Override
  public McpttPort.Events events() {
    return this;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    return FloorOptions.NONE;
  }

  @Override
  public void request(Talk talk) {
    talk.air();
    listening.start(talk, 0);
  }

  @Override
  public void release(Talk talk) {
    listening.stop();
  }

  @Override
  public void floorPacket(FloorPacket packet) {}

  @Override
  public void voiceArrived(boolean speech) {
    if (speech && speaking.current() == null) {
      Talk talk = speaking.name(phone);
      talk.air();
      radio.hear(talk);
    }
    silence.start(SILENCE);
  }

  @Override
  public void close() {
    silence.stop();
    speaking.cut();
    listening.stop();
  }
}
