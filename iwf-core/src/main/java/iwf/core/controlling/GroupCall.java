package iwf.core.controlling;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.McpttPort;
import iwf.core.radio.Radios;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A call that we control: who is in it, when it starts, and when it ends (TS 24.379 6.3.8.1). */
final class GroupCall implements MemberLeg.Call {

  private final GroupContext context;
  private final Radios radios;
  private final McpttId originator;
  private final boolean broadcast;
  private final boolean chat;
  private final Runnable ended;
  private final String session;
  private final Agenda.Timer tng3;
  private final Agenda.Timer verification;
  private final List<MemberLeg> legs = new ArrayList<>();

  /** Members whose system was down when they were invited. */
  private final Set<Member> unreached = new LinkedHashSet<>();

  /** Radios that keyed up before the call started: at most one for each system. */
  private final List<Talk> early = new ArrayList<>();

  private @Nullable MemberLeg originatorLeg;
  private @Nullable String originatorSystem;

  // The first is set until the call starts, the second from then until it ends.
  private @Nullable CallSetup setup;
  private @Nullable CallFloor floor;

  GroupCall(
      GroupContext context, Radios radios, McpttId originator, boolean broadcast, Runnable ended) {
    this.context = context;
    this.radios = radios;
    this.originator = originator;
    this.broadcast = broadcast;
    this.chat = context.profile().type() == GroupType.CHAT;
    this.ended = ended;
    // The name lets a member rejoin, and is no secret.
    this.session = new UUID(context.random().nextLong(), context.random().nextLong()).toString();
    this.tng3 = context.agenda().timer(() -> end(CallEnd.MAX_DURATION));
    this.verification = context.agenda().timer(this::verifyLegs);
  }

  String session() {
    return session;
  }

  DialogEvents startFrom(
      Member caller, McpttPort port, MemberLeg.Request request, List<Member> invitees) {
    MemberLeg leg = new MemberLeg(context, this, caller, port, request);
    originatorLeg = leg;
    legs.add(leg);
    gather(invitees);
    return leg;
  }

  void startFrom(Talk talk, List<Member> invitees) {
    originatorSystem = talk.speaker().system();
    early.add(talk);
    gather(invitees);
  }

  private void gather(List<Member> invitees) {
    setup = new CallSetup(context.agenda(), context.profile().call(), invitees, this::review);
    // If there is not room for all, the required members come first.
    invitees.stream().sorted(Comparator.comparing(m -> !m.required())).forEach(this::invite);
    review();
  }

  boolean hasRoomFor(Invitation invitation) {
    return hasRoom() || legs.stream().anyMatch(leg -> leg.isReplacedBy(invitation));
  }

  private boolean hasRoom() {
    return legs.size() < context.profile().call().maxParticipants();
  }

  /** The new leg replaces the member's old one, and so our invitation if the two have crossed. */
  DialogEvents join(Member member, McpttPort port, MemberLeg.Request request) {
    MemberLeg leg = new MemberLeg(context, this, member, port, request);
    for (MemberLeg old : List.copyOf(legs)) {
      if (old.isReplacedBy(request.invitation())) {
        if (old == originatorLeg) {
          originatorLeg = leg;
        }
        legs.remove(old);
        old.hangUp();
      }
    }
    legs.add(leg);
    unreached.remove(member);
    answered(leg);
    return leg;
  }

  void invite(Member member) {
    unreached.remove(member);
    if (legs.stream().anyMatch(leg -> leg.member().equals(member))) {
      return;
    }
    McpttPort port = hasRoom() ? context.ports().open(member.id()) : null;
    if (port == null) {
      missed(member, hasRoom() ? Refusal.NO_RESOURCES : Refusal.CALL_FULL);
      return;
    }
    GroupProfile group = context.profile();
    MemberLeg leg = new MemberLeg(context, this, member, port, null);
    legs.add(leg);
    leg.invite(
        new Invitation(
            group.id(),
            originator,
            member.id(),
            null,
            group.type(),
            broadcast,
            session,
            Indicators.NONE,
            null));
  }

  void inviteUnreached() {
    List.copyOf(unreached).forEach(this::invite);
  }

  void verifyLegs() {
    legs.forEach(MemberLeg::verify);
    verification.start(Dialog.VERIFY_EVERY);
  }

  void verifyLegsOf(Member member) {
    legs.stream().filter(leg -> leg.member().equals(member)).forEach(MemberLeg::verify);
  }

  void expel(Member member) {
    unreached.remove(member);
    for (MemberLeg leg : List.copyOf(legs)) {
      if (leg.member().equals(member) && legs.contains(leg)) {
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
    if (broadcast && isFromOriginator(talk)) {
      // A radio cannot hang up, and nobody else could talk until T4.
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  private boolean isFromOriginator(Talk talk) {
    return originator.equals(talk.speaker().id())
        && Objects.equals(originatorSystem, talk.speaker().system());
  }

  @Override
  public void answered(MemberLeg leg) {
    if (setup != null) {
      setup.answered(leg.member().id());
    } else if (floor != null) {
      floor.admit(leg, mayTalk(leg));
      // TS 24.380 14.3.5: joining a chat call, or rejoining, asks for nothing.
      floor.welcome(leg, !chat && !leg.isRejoining(), session, Acceptance.Remark.JOINED);
    }
    review();
  }

  @Override
  public void failed(MemberLeg leg, Refusal refusal) {
    missed(leg.member(), refusal);
    left(leg);
  }

  private void missed(Member member, Refusal refusal) {
    context.journal().invitationFailed(member.id(), refusal);
    if (refusal == Refusal.UNREACHABLE) {
      unreached.add(member);
    }
    if (setup != null) {
      setup.failed(member.id());
    }
  }

  @Override
  public void left(MemberLeg leg) {
    legs.remove(leg);
    boolean nobodyElseAsked = setup != null && legs.stream().noneMatch(MemberLeg::awaitsAnswer);
    boolean itsCall = broadcast || context.profile().call().endsWithOriginator();
    if (leg == originatorLeg && (itsCall || (nobodyElseAsked && early.isEmpty()))) {
      end(CallEnd.ORIGINATOR_LEFT);
    } else {
      review();
    }
  }

  @Override
  public void forgotten(MemberLeg leg) {
    legs.remove(leg);
    if (!chat) {
      invite(leg.member());
    }
    left(leg);
  }

  /** Starts or ends the call if the people in it call for that. */
  void review() {
    if (setup != null) {
      reviewSetup(setup);
    } else if (floor != null) {
      boolean waitingRoom = chat && !legs.isEmpty();
      if (legs.size() + radios.presentBesides(null) < 2 && !waitingRoom) {
        end(CallEnd.NOBODY_LEFT);
      } else {
        floor.review();
      }
    }
  }

  private void reviewSetup(CallSetup pending) {
    int ringing = (int) legs.stream().filter(MemberLeg::isRinging).count();
    int phones = (int) legs.stream().filter(leg -> leg != originatorLeg).count() - ringing;
    CallSetup.Verdict verdict =
        chat && originatorLeg != null
            ? CallSetup.Verdict.START
            : pending.verdict(phones, radios.presentBesides(originatorSystem), ringing);
    switch (verdict) {
      case WAIT -> {}
      case START -> open(Acceptance.Remark.NONE);
      case START_WITHOUT_REQUIRED -> open(Acceptance.Remark.WITHOUT_REQUIRED_MEMBERS);
      case NOBODY_AVAILABLE -> abandon(Refusal.NOBODY_AVAILABLE);
      case REQUIRED_MISSING -> abandon(Refusal.REQUIRED_MEMBERS_MISSING);
      case REQUIRED_REFUSED -> abandon(Refusal.REQUIRED_MEMBER_REFUSED);
    }
  }

  private void open(Acceptance.Remark remark) {
    closeSetup();
    context.journal().callStarted(originator);
    verification.start(Dialog.VERIFY_EVERY);
    Duration maxDuration = context.profile().call().maxDuration();
    if (maxDuration != null) {
      tng3.start(maxDuration);
    }
    CallFloor opened = new CallFloor(context, radios, legs, broadcast, this::inactive);
    floor = opened;
    List<MemberLeg> present = legs.stream().filter(leg -> !leg.isRinging()).toList();
    // Everyone is seated before the caller asks, so that the first thing they hear is who talks.
    present.forEach(leg -> opened.admit(leg, mayTalk(leg)));
    if (originatorLeg != null && present.contains(originatorLeg)) {
      opened.welcome(originatorLeg, true, session, remark);
    }
    early.forEach(this::request);
    early.clear();
    for (MemberLeg leg : present) {
      if (leg != originatorLeg) {
        opened.welcome(leg, true, session, Acceptance.Remark.JOINED);
      }
    }
    opened.waitForLatecomers();
  }

  private boolean mayTalk(MemberLeg leg) {
    return !leg.member().receiveOnly() && (!broadcast || leg == originatorLeg);
  }

  private void inactive() {
    if (!chat || legs.isEmpty()) {
      end(CallEnd.HANG_TIME);
    }
  }

  private void abandon(Refusal refusal) {
    legs.forEach(leg -> leg.refuse(refusal));
    end(CallEnd.NOT_SET_UP);
  }

  void end(CallEnd why) {
    closeSetup();
    tng3.stop();
    verification.stop();
    if (floor != null) {
      floor.close();
      floor = null;
    }
    early.forEach(talk -> talk.lose(Loss.NO_CALL));
    early.clear();
    legs.forEach(MemberLeg::hangUp);
    legs.clear();
    context.journal().callEnded(why);
    ended.run();
  }

  private void closeSetup() {
    if (setup != null) {
      setup.close();
      setup = null;
    }
  }
}
