package iwf.core.privatecall;

import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.talk.RemoteFloor;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A call whose floor the other system's controlling function runs. */
final class ParticipantPath implements PhoneParty.RadioPath, RemoteFloor.Owner {
  private final TalkContext context;
  private final RadioParty radio;
  private final Consumer<CallEnd> over;
  private final RemoteFloor floor;

  /** A backstop behind that function's own T2. */
  private final Agenda.Timer maxTalk;

  private @Nullable Talk radioTalk;

  ParticipantPath(
      TalkContext context,
      McpttPort port,
      RemoteMedia remote,
      boolean namesTalker,
      RadioParty radio,
      Consumer<CallEnd> over) {
    this.context = context;
    this.radio = radio;
    this.over = over;
    this.maxTalk = context.agenda().timer(() -> refused(Loss.TOO_LONG));
    this.floor = new RemoteFloor(context, port, remote, false, namesTalker, this);
  }

  @Override
  public McpttPort.Events events() {
    return floor;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    return offered.echoed(context.random());
  }

  @Override
  public void placed() {
    floor.holdImplicitRequest();
  }

  @Override
  public void request(Talk talk) {
    radioTalk = talk;
    floor.press(talk);
  }

  @Override
  public void release(Talk talk) {
    if (radioTalk == talk) {
      radioTalk = null;
      maxTalk.stop();
      floor.release();
    }
  }

  @Override
  public int granted() {
    Objects.requireNonNull(radioTalk).air();
    maxTalk.start(context.floorRules().maxTalk());
    return 0;
  }

  @Override
  public void refused(Loss why) {
    Talk talk = radioTalk;
    if (talk != null) {
      talk.lose(why);
      release(talk);
    }
  }

  @Override
  public void serverSilent() {
    over.accept(CallEnd.NO_ANSWER);
  }

  @Override
  public void heard(Talk talk) {
    talk.air();
    radio.hear(talk);
  }

  @Override
  public void close() {
    maxTalk.stop();
    floor.close();
    if (radioTalk != null) {
      radioTalk.lose(Loss.CALL_ENDED);
    }
  }
}
