package iwf.core.controlling;

import iwf.core.floor.Loss;
import iwf.core.radio.Radios;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Those in one call who may want its floor, from before it has one: seats them when the call
 * starts, and moves them to a relayed floor if an uplink comes.
 */
final class Talkers {
  private final GroupContext context;
  private final Radios radios;
  private final Roll roll;
  private final Origin origin;
  private final Agenda.Timer latecomers;

  /** Radios that keyed up before the call started: at most one for each channel. */
  private final List<Talk> early = new ArrayList<>();

  private @Nullable Floor floor;
  private @Nullable Talk heldForLatecomers;

  Talkers(GroupContext context, Radios radios, Roll roll, Origin origin) {
    this.context = context;
    this.radios = radios;
    this.roll = roll;
    this.origin = origin;
    this.latecomers = context.agenda().timer(this::stopWaiting);
  }

  boolean isOpen() {
    return floor != null;
  }

  /** Whether a temporary group's controlling function decides who talks. */
  boolean isRelayed() {
    return floor instanceof RelayedFloor;
  }

  boolean hasWaitingRadios() {
    return !early.isEmpty();
  }

  /**
   * Starts the floor, and answers everybody who has asked to be in the call.
   *
   * @param report and the remark, for the caller
   * @param inactive told when T4 expires
   */
  void open(Acceptance.Remark remark, Report report, Runnable inactive) {
    MemberLeg uplink = roll.uplink();
    Floor opened =
        uplink == null || uplink.isRinging()
            ? new CallFloor(context, radios, roll.legs(), origin.isBroadcast(), inactive)
            : new RelayedFloor(context, radios, roll.legs(), uplink);
    floor = opened;
    List<MemberLeg> present = roll.legs().stream().filter(leg -> !leg.isRinging()).toList();
    // Everyone is seated before the caller asks, so that the first thing they hear is who talks.
    present.forEach(leg -> opened.admit(leg, mayTalk(leg)));
    present.stream()
        .filter(origin::is)
        .forEach(leg -> welcome(leg, leg.asksForFloor(true), remark, report));
    early.forEach(this::request);
    early.clear();
    present.stream()
        .filter(leg -> !origin.is(leg))
        .forEach(
            leg -> welcome(leg, leg.asksForFloor(true), Acceptance.Remark.JOINED, Report.NONE));
    heldForLatecomers = opened.talk();
    if (heldForLatecomers != null) {
      heldForLatecomers.hold();
      latecomers.start(Talk.CATCH_UP);
    }
  }

  /** Lets a leg into a call that has started. */
  void admit(MemberLeg leg) {
    if (floor instanceof CallFloor own && leg.isUplink()) {
      giveFloorTo(leg, own);
    } else if (floor != null) {
      floor.admit(leg, mayTalk(leg));
      welcome(leg, leg.asksForFloor(false), Acceptance.Remark.JOINED, Report.NONE);
    }
  }

  /** The request that an upgrade can carry. */
  void requestImplicitly(MemberLeg leg) {
    Objects.requireNonNull(floor).welcome(leg, true);
  }

  void reported(MemberLeg leg, Report.Talking talker) {
    if (floor instanceof CallFloor own) {
      own.reported(leg, talker);
    }
  }

  void request(Talk talk) {
    if (floor == null) {
      early.add(talk);
    } else {
      floor.request(talk, !origin.isBroadcast() || origin.is(talk));
    }
  }

  void release(Talk talk) {
    early.remove(talk);
    if (floor != null) {
      floor.release(talk);
    }
  }

  /** The opening words are kept only while somebody is about to answer. */
  void review(boolean anybodyRinging) {
    if (!anybodyRinging) {
      stopWaiting();
    }
    if (floor != null) {
      floor.review();
    }
  }

  void close() {
    stopWaiting();
    if (floor != null) {
      floor.close();
      floor = null;
    }
    early.forEach(talk -> talk.lose(Loss.NO_CALL));
    early.clear();
  }

  /** The group was regrouped in mid-call. Whoever talks goes on, and is reported upwards. */
  private void giveFloorTo(MemberLeg uplink, CallFloor own) {
    Floor.Holder talker = own.handOver();
    RelayedFloor relayed = new RelayedFloor(context, radios, roll.legs(), uplink);
    floor = relayed;
    roll.legs().stream()
        .filter(MemberLeg::isSeated)
        .forEach(leg -> relayed.admit(leg, mayTalk(leg)));
    Report.Talking talking = talker == null ? null : relayed.adopt(talker, !uplink.awaitsAnswer());
    welcome(uplink, false, Acceptance.Remark.NONE, new Report(Indicators.NONE, List.of(), talking));
  }

  private void welcome(MemberLeg leg, boolean asks, Acceptance.Remark remark, Report report) {
    leg.accept(
        asks, Objects.requireNonNull(floor).welcome(leg, asks), roll.session(), remark, report);
  }

  private boolean mayTalk(MemberLeg leg) {
    return !leg.member().receiveOnly() && (!origin.isBroadcast() || origin.is(leg));
  }

  private void stopWaiting() {
    latecomers.stop();
    if (heldForLatecomers != null) {
      heldForLatecomers.letGo();
      heldForLatecomers = null;
    }
  }

  void revoke() {
    if (floor != null) {
      floor.revoke();
    }
  }
}
