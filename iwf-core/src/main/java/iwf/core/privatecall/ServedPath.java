package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A call whose floor we run, as its controlling function. */
final class ServedPath implements PhoneParty.Path, McpttPort.Events, FloorServer.Call {
  private final TalkContext context;
  private final McpttPort port;
  private final RadioParty radio;
  private final Consumer<CallEnd> over;
  private final FloorServer server;
  private final Seat phone;
  private final Speaking speaking;
  private final Listening listening;
  private @Nullable Seat radioSeat;
  private @Nullable Talk radioTalk;
  private int ssrc;

  ServedPath(
      TalkContext context,
      McpttId user,
      McpttPort port,
      FloorOptions theirs,
      RadioParty radio,
      Consumer<CallEnd> over) {
    this.context = context;
    this.port = port;
    this.radio = radio;
    this.over = over;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, () -> {});
    this.server =
        new FloorServer(context.agenda(), context.random(), context.floorRules(), false, this);
    int allowed = context.directory().priorityOf(user).orElse(Member.DEFAULT_PRIORITY);
    int priority = Math.min(theirs.priority().orElse(allowed), allowed);
    this.phone =
        server.seat(new Seat.Terms(user, priority, theirs.queueing(), false, false), port::send);
  }

  @Override
  public McpttPort.Events events() {
    return this;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    if (offered.implicitRequest()) {
      phone.requestImplicitly();
    } else {
      phone.greet();
    }
    OptionalInt granted = phone.hasFloor() ? OptionalInt.of(ssrc) : OptionalInt.empty();
    return offered.answeredFor(phone.terms(), offered.implicitRequest(), granted, context.random());
  }

  @Override
  public boolean upgraded(boolean asksForFloor) {
    if (asksForFloor) {
      phone.requestImplicitly();
    }
    server.rerank();
    return asksForFloor;
  }

  @Override
  public Urgency urgency() {
    return context.condition().urgency();
  }

  @Override
  public Urgency urgencyOf(McpttId user) {
    return context.condition().of(user);
  }

  @Override
  public void request(Talk talk) {
    radioTalk = talk;
    radioSeat = talk.seatAt(server, true);
    radioSeat.requestLocally();
  }

  @Override
  public void release(Talk talk) {
    if (radioTalk == talk && radioSeat != null) {
      radioTalk = null;
      radioSeat.leave();
    }
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    phone.receive(packet);
  }

  @Override
  public void voiceArrived(boolean speech) {
    phone.voiceArrived(speech);
  }

  @Override
  public boolean hasAudience() {
    return true;
  }

  @Override
  public void talkStarted(Seat talker, int grantedSsrc) {
    ssrc = grantedSsrc;
    if (talker == phone) {
      Talk talk = speaking.name(context.speaker(phone.talker(), null, phone.priority()));
      talk.air();
      radio.hear(talk);
    } else {
      Talk talk = Objects.requireNonNull(radioTalk);
      talk.air();
      port.sendAs(ssrc);
      listening.start(talk, 0);
    }
  }

  @Override
  public void talkEnded(Seat talker) {
    if (talker == phone) {
      speaking.finish();
    } else {
      listening.stop();
    }
  }

  @Override
  public void inactive() {
    over.accept(CallEnd.HANG_TIME);
  }

  @Override
  public void close() {
    server.close();
    speaking.cut();
    listening.stop();
    if (radioTalk != null) {
      radioTalk.lose(Loss.CALL_ENDED);
    }
  }
}
