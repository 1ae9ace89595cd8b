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
import java.util.function.Consumer;

/** A call without floor control: each side is heard whenever it sends. */
final class DuplexPath implements PhoneParty.RadioPath, McpttPort.Events {
  /** A phone in a pause still sends comfort noise; one that is on hold sends nothing. */
  private static final Duration SILENCE = Duration.ofSeconds(2);

  private final Talk.Speaker phone;
  private final Consumer<Talk> farEnd;
  private final Speaking speaking;
  private final Listening listening;
  private final Agenda.Timer silence;

  DuplexPath(TalkContext context, McpttId phone, McpttPort port, Consumer<Talk> farEnd) {
    this.phone = context.speaker(phone, null, Member.DEFAULT_PRIORITY);
    this.farEnd = farEnd;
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
    hear(talk);
  }

  void hear(Talk talk) {
    listening.start(talk, 0);
  }

  /** What comes after the last packets is another transmission. */
  void finish() {
    speaking.finish();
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
      farEnd.accept(talk);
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
