package iwf.core.controlling;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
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
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
  private final Origin origin;
  private final boolean chat;
  private final Roll roll;
  private final List<MemberLeg> legs;
  private final Talkers talkers;
  private final Conference conference;
  private final Agenda.Timer tng3;

  /** Set until the call starts. */
  private @Nullable CallSetup setup;

  GroupCall(Host host, Origin origin) {
    this.host = host;
    this.context = host.context();
    this.radios = host.radios();
    this.origin = origin;
    this.chat = context.profile().type() == GroupType.CHAT;
    this.roll = new Roll(context, host.roster(), this, origin);
    this.legs = roll.legs();
    this.talkers = new Talkers(context, radios, roll, origin);
    this.conference = new Conference(context.agenda(), this::participants);
    this.tng3 = context.agenda().timer(() -> end(CallEnd.MAX_DURATION));
  }

  Roll roll() {
    return roll;
  }

  Conference conference() {
    return conference;
  }

  Origin origin() {
    return origin;
  }

  Talkers talkers() {
    return talkers;
  }

  DialogEvents startFrom(
      Member caller, McpttPort port, MemberLeg.Request request, List<Member> invitees) {
    MemberLeg leg = roll.add(caller, port, request);
    origin.isOn(leg);
    if (gather(invitees).hasRequired() && leg.isUplink() && leg.awaitsAnswer()) {
      request.dialog().awaitRequired();
    }
    review();
    return leg;
  }

  void startFrom(Talk talk, List<Member> invitees) {
    talkers.request(talk);
    startWith(invitees);
  }

  void startWith(List<Member> invitees) {
    gather(invitees);
    review();
  }

  private CallSetup gather(List<Member> invitees) {
    List<McpttId> requiredRadios =
        host.roster().requiredRadios().filter(user -> !user.equals(origin.user())).toList();
    CallSetup pending = new CallSetup(context, radios, invitees, requiredRadios, this::review);
    setup = pending;
    host.roster().above().ifPresent(roll::invite);
    // If there is not room for all, the required members come first.
    invitees.stream().sorted(Comparator.comparing(m -> !m.required())).forEach(roll::invite);
    return pending;
  }

  DialogEvents join(Member member, McpttPort port, MemberLeg.Request request) {

    MemberLeg leg = roll.add(member, port, request);
    answered(leg);
    return leg;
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

  void release(Talk talk) {
    talkers.release(talk);
    if (setup != null && setup.isDoomed() && origin.is(talk)) {
      // Its words could be held no longer, so its user must hear now that nobody got them.
      context.journal().absent(origin.user(), setup.absent());
      abandon(asked -> asked.refuse(Refusal.REQUIRED_MEMBERS_MISSING));
    } else if (origin.isBroadcast() && origin.is(talk) && context.condition().isNormal()) {
      // A radio cannot hang up, and nobody else could talk until T4.
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  void conditionChanged(Urgency before, McpttId by) {
    legs.forEach(leg -> leg.briefing().changed(before, by));
    limitDuration();
    review();
  }

  /** TNG3 does not run in an emergency, and starts afresh after it (6.3.3.5.2). */
  private void limitDuration() {
    Duration maxDuration = context.profile().call().maxDuration();
    if (context.condition().urgency() == Urgency.EMERGENCY) {
      tng3.stop();
    } else if (maxDuration != null && talkers.isOpen() && !tng3.isRunning()) {
      tng3.start(maxDuration);
    }
  }

  @Override
  public void answered(MemberLeg leg) {
    if (setup != null) {
      setup.answered(leg.member().id());
    } else {
      talkers.admit(leg);
    }
    review();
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
    Verdict verdict = Verdict.AS_ASKED;
    if (leg.isUplink()) {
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
    // A member who answered early can upgrade before the call has a floor, and asks again after.
    boolean asks =
        change.asksForFloor()
            && talkers.isOpen()
            && change.indicators().declared() != Urgency.NORMAL
            && !leg.isFunction();
    reply.accept(Report.of(verdict.standing()), asks);
    if (asks) {
      talkers.requestImplicitly(leg);
    }
  }

  @Override
  public void leftUntold(MemberLeg leg, Urgency believed) {
    McpttId user = leg.member().id();
    if (!leg.isFunction() && host.roster().affiliated().map(Member::id).anyMatch(user::equals)) {
      host.emergency().tellByMessage(user, believed);
    }
  }

  @Override
  public void cancelRefused(MemberLeg leg, Condition standing) {
    host.emergency().restore(standing);
  }

  @Override
  public void reported(MemberLeg leg, Report report) {
    if (report.talker() != null) {
      talkers.reported(leg, report.talker());
    }
    if (!report.absent().isEmpty()) {
      context.journal().absent(origin.user(), report.absent());
    }
  }

  @Override
  public void failed(MemberLeg leg, Refusal refusal) {
    legs.remove(leg);
    if (setup != null) {
      setup.failed(leg.member().id(), leg.dialog());
    }
    missed(leg.member(), refusal);
    if (leg.isUplink() && refusal.isForMissingGroup()) {
      context.desk().regroupMissing(leg.member().id());
    }
    // For any other reason, the group's own members can still talk among themselves.
    if (leg.isUplink() && setup != null && refusal.isForRequiredMembers()) {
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
    legs.remove(leg);
    boolean nobodyElseAsked = setup != null && legs.stream().noneMatch(MemberLeg::awaitsAnswer);
    boolean itsCall =
        (origin.isBroadcast() || context.profile().call().endsWithOriginator())
            && context.condition().isNormal();
    if (leg.isUplink()) {
      end(CallEnd.RELEASED);
    } else if (origin.is(leg) && (itsCall || (nobodyElseAsked && !talkers.hasWaitingRadios()))) {
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  @Override
  public void forgotten(MemberLeg leg) {
    if (!chat && !leg.isUplink()) {
      legs.remove(leg);
      roll.invite(leg.member());
    }
    left(leg);
  }

  /** Starts or ends the call if the people in it call for that. */
  @Override
  public void review() {
    conference.review();
    if (setup != null) {
      reviewSetup(setup);
    } else if (talkers.isOpen()) {
      boolean waitingRoom =
          (chat && !legs.isEmpty())
              || legs.stream().anyMatch(leg -> leg.isFunction() && !leg.isUplink());
      if (legs.size() + radios.presentBesides(null) + host.radiosRinging().getAsInt() < 2
          && !waitingRoom) {
        end(CallEnd.NOBODY_LEFT);
        return;
      }
      talkers.review(ringing() > 0);
    }
  }

  private int ringing() {
    return roll.count(MemberLeg::isRinging)
        + (roll.awaitsPorts() ? 1 : 0)
        + host.radiosRinging().getAsInt();
  }

  private void reviewSetup(CallSetup pending) {
    MemberLeg uplink = roll.uplink();
    if (uplink != null && uplink.isRinging() && pending.hasTime()) {
      return;
    }
    // A non-controlling function answers for listeners of its own, even when it is the caller.
    int phones =
        roll.count(
            leg -> !leg.isRinging() && (!origin.is(leg) || (leg.isFunction() && leg != uplink)));
    CallSetup.Verdict verdict =
        chat && origin.channel() == null
            ? CallSetup.Verdict.START
            : pending.verdict(
                new CallSetup.Count(phones, radios.presentBesides(origin.channel()), ringing()));
    List<McpttId> absent = verdict.isForRequiredMembers() ? pending.absent() : List.of();
    if (!absent.isEmpty()) {
      context.journal().absent(origin.user(), absent);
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
    context.journal().callStarted(origin.user());
    roll.startVerifying();
    talkers.open(remark, new Report(Indicators.NONE, absent, null), this::inactive);
    limitDuration();
    talkers.review(ringing() > 0);
  }

  private List<McpttId> participants() {
    Stream<McpttId> phones =
        legs.stream().filter(leg -> !leg.isRinging()).map(leg -> leg.member().id());
    Stream<McpttId> caller = origin.channel() == null ? Stream.empty() : Stream.of(origin.user());
    return Stream.of(phones, caller, radios.listeners()).flatMap(some -> some).distinct().toList();
  }

  private void inactive() {
    if (!chat || legs.isEmpty()) {
      end(CallEnd.HANG_TIME);
    }
  }

  private void abandon(Consumer<Dialog.Incoming> how) {
    List.copyOf(legs).forEach(leg -> leg.refuse(how));
    Optional.ofNullable(origin.channel()).ifPresent(radios::callAbandoned);
    end(CallEnd.NOT_SET_UP);
  }

  void end(CallEnd why) {
    closeSetup();
    tng3.stop();
    talkers.close();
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
