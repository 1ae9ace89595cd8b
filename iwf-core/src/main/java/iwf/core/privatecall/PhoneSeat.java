package iwf.core.privatecall;

import iwf.core.directory.Member;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Seat;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import java.util.OptionalInt;

/** A phone at a floor that we run: what it says, and what it hears. */
final class PhoneSeat implements PhoneParty.Path, McpttPort.Events {
  private final TalkContext context;
  private final FloorServer server;
  private final McpttPort port;
  private final Seat seat;
  private final Speaking speaking;
  private final Listening listening;
  private int ssrc;

  PhoneSeat(TalkContext context, FloorServer server, PhoneParty phone) {
    this.context = context;
    this.server = server;
    this.port = phone.port();
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, () -> {});
    FloorOptions theirs = phone.remote().floorOptions();
    int allowed = context.directory().priorityOf(phone.id()).orElse(Member.DEFAULT_PRIORITY);
    int priority = Math.min(theirs.priority().orElse(allowed), allowed);
    this.seat =
        server.seat(
            new Seat.Terms(phone.id(), priority, theirs.queueing(), false, false), port::send);
  }

  boolean is(Seat other) {
    return seat == other;
  }

  /** It has been given the floor. */
  Talk speak(int grantedSsrc) {
    ssrc = grantedSsrc;
    Talk talk = speaking.name(context.speaker(seat.talker(), null, seat.priority()));
    talk.air();
    return talk;
  }

  void finish() {
    speaking.finish();
  }

  void hear(Talk talk, int talkerSsrc) {
    port.sendAs(talkerSsrc);
    listening.start(talk, 0);
  }

  void stopHearing() {
    listening.stop();
  }

  @Override
  public McpttPort.Events events() {
    return this;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    if (offered.implicitRequest()) {
      seat.requestImplicitly();
    } else {
      seat.greet();
    }
    OptionalInt granted = seat.hasFloor() ? OptionalInt.of(ssrc) : OptionalInt.empty();
    return offered.answeredFor(seat.terms(), offered.implicitRequest(), granted, context.random());
  }

  @Override
  public boolean upgraded(boolean asksForFloor) {
    if (asksForFloor) {
      seat.requestImplicitly();
    }
    server.rerank();
    return asksForFloor;
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    seat.receive(packet);
  }

  @Override
  public void voiceArrived(boolean speech) {
    seat.voiceArrived(speech);
  }

  /** A private call's floor does not outlast either party. */
  @Override
  public void close() {
    server.close();
    speaking.cut();
    listening.stop();
  }
}
