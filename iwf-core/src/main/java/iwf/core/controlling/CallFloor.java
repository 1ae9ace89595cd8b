package iwf.core.controlling;

import iwf.core.floor.FloorServer;
import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.radio.Radios;
import iwf.core.signalling.Acceptance;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Turns the floor control server's decisions into who is heard where. */
final class CallFloor implements FloorServer.Call {
  private final GroupContext context;
  private final Radios radios;
  private final List<MemberLeg> legs;
  private final Runnable inactive;
  private final FloorServer server;
  private final Agenda.Timer latecomers;
  private final Map<Seat, MemberLeg> phones = new HashMap<>();

  /** A radio has a seat for the length of one transmission. */
  private final Map<Seat, Talk> radioTalks = new HashMap<>();

  private @Nullable Talk talk;
  private int ssrc;
  private @Nullable Talk heldForLatecomers;

  /**
   * Starts with an idle floor.
   *
   * @param legs the call's own list, which this class only reads
   */
  CallFloor(
      GroupContext context,
      Radios radios,
      List<MemberLeg> legs,
      boolean broadcast,
      Runnable inactive) {
    this.context = context;
    this.radios = radios;
    this.legs = legs;
    this.inactive = inactive;
    this.server =
        new FloorServer(context.agenda(), context.random(), context.floorRules(), broadcast, this);
    this.latecomers = context.agenda().timer(this::stopWaiting);
  }

  /** Gives a leg its seat. One who comes in the middle of a talk is told of it and hears it. */
  void admit(MemberLeg leg, boolean mayTalk) {
    Seat seat = leg.sit(server, mayTalk);
    phones.put(seat, leg);
    if (talk != null) {
      seat.greet();
      leg.hear(talk, ssrc);
    }
  }

  /** Answers the leg's invitation, if it made one, and the floor request that it may carry. */
  void welcome(MemberLeg leg, boolean mayRequest, String session, Acceptance.Remark remark) {
    Seat seat = leg.seat();
    boolean requested = mayRequest && leg.asksForFloor();
    if (requested) {
      seat.requestImplicitly();
    } else if (talk == null) {
      seat.greet();
    }
    leg.accept(
        requested, seat.hasFloor() ? OptionalInt.of(ssrc) : OptionalInt.empty(), session, remark);
  }

  void request(Talk radioTalk, boolean mayTalk) {
    Seat seat = radioTalk.seatAt(server, mayTalk);
    radioTalks.put(seat, radioTalk);
    seat.requestLocally();
  }

  void release(Talk radioTalk) {
    for (Seat seat : List.copyOf(radioTalks.keySet())) {
      if (radioTalks.get(seat) == radioTalk) {
        seat.leave();
        radioTalks.remove(seat);
      }
    }
  }

  /** Keeps a radio's opening words for members who are about to answer. */
  void waitForLatecomers() {
    if (talk != null && legs.stream().anyMatch(MemberLeg::isRinging)) {
      heldForLatecomers = talk;
      talk.hold();
      latecomers.start(Talk.CATCH_UP);
    }
  }

  /** Somebody has come or gone. */
  void review() {
    phones.values().removeIf(MemberLeg::isClosed);
    if (legs.stream().noneMatch(MemberLeg::isRinging)) {
      stopWaiting();
    }
    server.checkAudience();
  }

  void close() {
    stopWaiting();
    server.close();
    radioTalks.values().forEach(radioTalk -> radioTalk.lose(Loss.CALL_ENDED));
  }

  @Override
  public boolean hasAudience() {
    return legs.size() + radios.presentBesides(null) >= 2;
  }

  @Override
  public void talkStarted(Seat seat, int grantedSsrc) {
    MemberLeg source = phones.get(seat);
    Talk next;
    if (source == null) {
      next = Objects.requireNonNull(radioTalks.get(seat));
    } else {
      next = source.speak(context.speaker(seat.talker(), null, seat.priority()));
    }
    talk = next;
    ssrc = grantedSsrc;
    radios.air(next);
    for (MemberLeg leg : legs) {
      if (leg != source && leg.isSeated()) {
        leg.hear(next, ssrc);
      }
    }
  }

  @Override
  public void talkEnded(Seat seat) {
    talk = null;
    MemberLeg source = phones.get(seat);
    if (source != null) {
      source.stopSpeaking();
    } else {
      legs.forEach(MemberLeg::stopHearing);
    }
  }

  @Override
  public void inactive() {
    inactive.run();
  }

  private void stopWaiting() {
    latecomers.stop();
    if (heldForLatecomers != null) {
      heldForLatecomers.letGo();
      heldForLatecomers = null;
    }
  }
}
