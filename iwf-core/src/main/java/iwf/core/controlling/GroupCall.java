package iwf.core.controlling;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.McpttPort;
import iwf.core.radio.Radios;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call on a group of ours: when it starts, who has its floor, and when it ends (TS 24.379
 * 6.3.8.1).
 */
final class GroupCall implements Roll.Owner {
  /**
   * What a call needs of its group.
   *
   * @param radiosRinging how many radios are being called one by one
   */
  record Host(
      GroupContext context,
      Radios radios,
      Roster roster,
      GroupEmergency emergency,
      IntSupplier radiosRinging,
      Runnable ended) {}

  private final Host host;
  private final GroupContext context;
  private final Radios radios;
  private final McpttId originator;
  private final boolean broadcast;
  private final boolean chat;
  private final Roll roll;
  private final List<MemberLeg> legs;
  private final Conference conference;
  private final Latecomers latecomers;
  private final Agenda.Timer tng3;

  /** Radios that keyed up before the call started: at most one for each channel. */
  private final List<Talk> early = new ArrayList<>();

  private @Nullable MemberLeg originatorLeg;
  private @Nullable String originatorChannel;

  // The first is set until the call starts, the second from then until it ends.
  private @Nullable CallSetup setup;
  private @Nullable Floor floor;

  GroupCall(Host host, McpttId originator, boolean broadcast) {
    this.host = host;
    this.context = host.context();
    this.radios = host.radios();
    this.originator = originator;
    this.broadcast = broadcast;
    this.chat = context.profile().type() == GroupType.CHAT;
    this.roll = new Roll(context, host.roster(), this, originator, broadcast);
    this.legs = roll.legs();
    this.conference = new Conference(context.agenda(), this::participants);
    this.latecomers = new Latecomers(context.agenda());
    this.tng3 = context.agenda().timer(() -> end(CallEnd.MAX_DURATION));
  }

  Roll roll() {
    return roll;
  }

  Conference conference() {
    return conference;
  }

  McpttId originator() {
    return originator;
  }

  boolean isBroadcast() {
    return broadcast;
  }

  DialogEvents startFrom(
      Member caller, McpttPort port, MemberLeg.Request request, List<Member> invitees) {
    MemberLeg leg = roll.add(caller, port, request, old -> {});
    originatorLeg = leg;
    if (gather(invitees).hasRequired() && leg == uplink() && leg.awaitsAnswer()) {
      request.dialog().awaitRequired();
    }
    review();
    return leg;
  }

  void startFrom(Talk talk, List<Member> invitees) {
    originatorChannel = talk.speaker().channel();
    early.add(talk);
    gather(invitees);
    review();
  }

  private CallSetup gather(List<Member> invitees) {
    List<McpttId> requiredRadios =
        host.roster().requiredRadios().filter(user -> !user.equals(originator)).toList();
    CallSetup pending = new CallSetup(context, radios, invitees, requiredRadios, this::review);
    setup = pending;
    host.roster().above().ifPresent(roll::invite);
    // If there is not room for all, the required members come first.
    invitees.stream().sorted(Comparator.comparing(m -> !m.required())).forEach(roll::invite);
    return pending;
  }

  DialogEvents join(Member member, McpttPort port, MemberLeg.Request request) {

    List<MemberLeg> replaced = new ArrayList<>();
    MemberLeg leg = roll.add(member, port, request, replaced::add);
    if (replaced.contains(originatorLeg)) {
      originatorLeg = leg;
    }
    answered(leg);
    return leg;
  }

  /** Whether a temporary group's controlling function decides who talks. */
  boolean isRelayed() {
    return floor instanceof RelayedFloor;
  }

  void expel(Member member) {
    roll.forgetUnreached(member);
    for (MemberLeg leg : roll.legsOf(member.id())) {
      if (legs.contains(leg)) {
        leg.hangUp();
        left(leg);
      }
    }
  }

  void request(Talk talk) {
    if (floor == null) {
      early.add(talk);
    } else {
      floor.request(talk, !broadcast || isFromOriginator(talk));
    }
  }

  void release(Talk talk) {
    early.remove(talk);
    if (floor != null) {
      floor.release(talk);
    }
    if (broadcast && isFromOriginator(talk) && context.condition().isNormal()) {
      // A radio cannot hang up, and nobody else could talk until T4.
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  private boolean isFromOriginator(Talk talk) {
    return originator.equals(talk.speaker().id())
        && Objects.equals(originatorChannel, talk.speaker().channel());
  }

  void conditionChanged(McpttId by) {
    legs.forEach(leg -> leg.briefing().changed(by));
    limitDuration();
    review();
  }

  /** TNG3 does not run in an emergency, and starts afresh after it (6.3.3.5.2). */
  private void limitDuration() {
    Duration maxDuration = context.profile().call().maxDuration();
    if (context.condition().urgency() == Urgency.EMERGENCY) {
      tng3.stop();
    } else if (maxDuration != null && floor != null && !tng3.isRunning()) {
      tng3.start(maxDuration);
    }
  }

  @Override
  public void answered(MemberLeg leg) {
    if (setup != null) {
      setup.answered(leg.member().id());
    } else if (floor instanceof CallFloor own && leg == uplink()) {
      giveFloorTo(leg, own);
    } else if (floor != null) {
      floor.admit(leg, mayTalk(leg));
      welcome(leg, leg.asksForFloor(false), Acceptance.Remark.JOINED, Report.NONE);
    }
    review();
  }

  /** The group was regrouped in mid-call. Whoever talks goes on, and is reported upwards. */
  private void giveFloorTo(MemberLeg uplink, CallFloor own) {
    Floor.Holder talker = own.handOver();
    RelayedFloor relayed = new RelayedFloor(context, radios, legs, uplink);
    floor = relayed;
    legs.stream().filter(MemberLeg::isSeated).forEach(leg -> relayed.admit(leg, mayTalk(leg)));
    Report.Talking talking = talker == null ? null : relayed.adopt(talker, !uplink.awaitsAnswer());
    welcome(uplink, false, Acceptance.Remark.NONE, new Report(Indicators.NONE, List.of(), talking));
  }

  private void welcome(MemberLeg leg, boolean asks, Acceptance.Remark remark, Report report) {
    leg.accept(
        asks, Objects.requireNonNull(floor).welcome(leg, asks), roll.session(), remark, report);
  }

  @Override
  public void awaitsRequired(MemberLeg leg) {
    if (setup != null) {
      setup.require(leg.member().id());
    }
  }

  @Override
  public void changeRequested(MemberLeg leg, Change change, Change.Reply reply) {
    McpttId user = leg.userNamed(change.user());
    GroupEmergency.Verdict verdict = GroupEmergency.Verdict.AS_ASKED;
    if (leg == uplink()) {
      host.emergency().believe(user, change.indicators());
    } else {
      verdict = host.emergency().change(user, change.indicators());
    }
    if (verdict.refusal() != null) {
      reply.refuse(verdict.refusal(), verdict.standing());
      return;
    }
    if (change.indicators().declared() != Urgency.NORMAL || context.condition().isNormal()) {
      leg.briefing().knowsAll();
    }
    boolean asks =
        change.asksForFloor()
            && change.indicators().declared() != Urgency.NORMAL
            && floor != null
            && !leg.isFunction();
    reply.accept(Report.of(verdict.standing()), asks);
    if (asks) {
      Objects.requireNonNull(floor).welcome(leg, true);
    }
  }

  @Override
  public void cancelRefused(MemberLeg leg, Condition standing) {
    host.emergency().restore(standing);
  }

  @Override
  public void reported(MemberLeg leg, Report report) {
    if (report.talker() != null && floor instanceof CallFloor own) {
      own.reported(leg, report.talker());
    }
    if (!report.absent().isEmpty()) {
      context.journal().absent(originator, report.absent());
    }
  }

  @Override
  public void failed(MemberLeg leg, Refusal refusal) {
    boolean wasUplink = leg == uplink();
    legs.remove(leg);
    if (setup != null) {
      setup.failed(leg.member().id(), leg.dialog());
    }
    missed(leg.member(), refusal);
    // For any other reason, the group's own members can still talk among themselves.
    if (wasUplink && setup != null && refusal.isForRequiredMembers()) {
      abandon(asked -> asked.refuse(refusal));
    } else {
      review();
    }
  }

  @Override
  public void missed(Member member, Refusal refusal) {
    context.journal().invitationFailed(member.id(), refusal);
    if (refusal == Refusal.UNREACHABLE) {
      roll.rememberUnreached(member);
    }
    if (setup != null) {
      setup.failed(member.id(), null);
    }
  }

  @Override
  public void left(MemberLeg leg) {
    boolean wasUplink = leg == uplink();
    legs.remove(leg);
    boolean nobodyElseAsked = setup != null && legs.stream().noneMatch(MemberLeg::awaitsAnswer);
    boolean itsCall =
        (broadcast || context.profile().call().endsWithOriginator())
            && context.condition().isNormal();
    if (wasUplink) {
      end(CallEnd.RELEASED);
    } else if (leg == originatorLeg && (itsCall || (nobodyElseAsked && early.isEmpty()))) {
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  @Override
  public void forgotten(MemberLeg leg) {
    if (!chat && leg != uplink()) {
      legs.remove(leg);
      roll.invite(leg.member());
    }
    left(leg);
  }

  private @Nullable MemberLeg uplink() {
    return legs.stream().filter(MemberLeg::isUplink).findAny().orElse(null);
  }

  /** Starts or ends the call if the people in it call for that. */
  void review() {
    conference.review();
    if (setup != null) {
      reviewSetup(setup);
    } else if (floor != null) {
      boolean waitingRoom =
          (chat && !legs.isEmpty())
              || legs.stream().anyMatch(leg -> leg.isFunction() && !leg.isUplink());
      if (legs.size() + radios.presentBesides(null) + host.radiosRinging().getAsInt() < 2
          && !waitingRoom) {
        end(CallEnd.NOBODY_LEFT);
        return;
      }
      if (ringing() == 0) {
        latecomers.stopWaiting();
      }
      floor.review();
    }
  }

  private int ringing() {
    return roll.count(MemberLeg::isRinging) + host.radiosRinging().getAsInt();
  }

  private void reviewSetup(CallSetup pending) {
    MemberLeg uplink = uplink();
    if (uplink != null && uplink.isRinging() && pending.hasTime()) {
      return;
    }
    // A non-controlling function answers for listeners of its own, even when it is the caller.
    int phones =
        roll.count(
            leg ->
                !leg.isRinging() && (leg != originatorLeg || (leg.isFunction() && leg != uplink)));
    CallSetup.Verdict verdict =
        chat && originatorLeg != null
            ? CallSetup.Verdict.START
            : pending.verdict(
                new CallSetup.Count(phones, radios.presentBesides(originatorChannel), ringing()));
    List<McpttId> absent = verdict.isForRequiredMembers() ? pending.absent() : List.of();
    if (!absent.isEmpty()) {
      context.journal().absent(originator, absent);
    }
    Dialog refusal = pending.refusal();
    switch (verdict) {
      case WAIT -> {}
      case START -> open(Acceptance.Remark.NONE, absent);
      case START_WITHOUT_REQUIRED -> open(Acceptance.Remark.WITHOUT_REQUIRED_MEMBERS, absent);
      case NOBODY_AVAILABLE -> {
        List.copyOf(legs)
            .forEach(leg -> leg.refuse(asked -> asked.refuse(Refusal.NOBODY_AVAILABLE)));
        end(CallEnd.NOT_SET_UP);
      }
      case REQUIRED_MISSING -> abandon(asked -> asked.refuse(Refusal.REQUIRED_MEMBERS_MISSING));
      case REQUIRED_REFUSED ->
          abandon(
              refusal == null
                  ? asked -> asked.refuse(Refusal.REQUIRED_MEMBER_REFUSED)
                  : asked -> asked.refuseLike(refusal));
    }
  }

  private void open(Acceptance.Remark remark, List<McpttId> absent) {
    closeSetup();
    context.journal().callStarted(originator);
    roll.startVerifying();
    MemberLeg uplink = uplink();
    Floor opened =
        uplink == null || uplink.isRinging()
            ? new CallFloor(context, radios, legs, broadcast, this::inactive)
            : new RelayedFloor(context, radios, legs, uplink);
    floor = opened;
    limitDuration();
    List<MemberLeg> present = legs.stream().filter(leg -> !leg.isRinging()).toList();
    // Everyone is seated before the caller asks, so that the first thing they hear is who talks.
    present.forEach(leg -> opened.admit(leg, mayTalk(leg)));
    if (originatorLeg != null && present.contains(originatorLeg)) {
      welcome(
          originatorLeg,
          originatorLeg.asksForFloor(true),
          remark,
          new Report(Indicators.NONE, absent, null));
    }
    early.forEach(this::request);
    early.clear();
    for (MemberLeg leg : present) {
      if (leg != originatorLeg) {
        welcome(leg, leg.asksForFloor(true), Acceptance.Remark.JOINED, Report.NONE);
      }
    }
    if (ringing() > 0) {
      latecomers.keep(opened.talk());
    }
  }

  private boolean mayTalk(MemberLeg leg) {
    return !leg.member().receiveOnly() && (!broadcast || leg == originatorLeg);
  }

  private List<McpttId> participants() {
    Stream<McpttId> phones =
        legs.stream().filter(leg -> !leg.isRinging()).map(leg -> leg.member().id());
    Stream<McpttId> caller = originatorChannel == null ? Stream.empty() : Stream.of(originator);
    return Stream.of(phones, caller, radios.listeners()).flatMap(some -> some).distinct().toList();
  }

  private void inactive() {
    if (!chat || legs.isEmpty()) {
      end(CallEnd.HANG_TIME);
    }
  }

  private void abandon(Consumer<Dialog.Incoming> how) {
    List.copyOf(legs).forEach(leg -> leg.refuse(how));
    if (originatorChannel != null) {
      radios.callAbandoned(originatorChannel);
    }
    end(CallEnd.NOT_SET_UP);
  }

  void end(CallEnd why) {
    closeSetup();
    tng3.stop();
    latecomers.stopWaiting();
    if (floor != null) {
      floor.close();
      floor = null;
    }
    early.forEach(talk -> talk.lose(Loss.NO_CALL));
    early.clear();
    roll.close();
    conference.close();
    context.journal().callEnded(why);
    host.ended().run();
  }

  private void closeSetup() {
    if (setup != null) {
      setup.close();
      setup = null;
    }
  }
}
