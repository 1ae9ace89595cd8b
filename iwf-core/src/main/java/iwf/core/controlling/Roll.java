package iwf.core.controlling;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.media.McpttPort;
import iwf.core.signalling.Constituent;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The legs of one call: inviting, replacing and verifying them. */
final class Roll {
  /** The call that the legs are in. */
  interface Owner extends MemberLeg.Call {
    /** A member could not even be invited. */
    void missed(Member member, Refusal refusal);

    void review();
  }

  /** How long an urgent call waits for the ports of those that it has pre-empted. */
  private static final Duration FOR_PORTS = Duration.ofMillis(20);

  private final GroupContext context;
  private final Roster roster;
  private final Owner owner;
  private final Origin origin;
  private final String session;
  private final Agenda.Timer verification;
  private final Agenda.Timer portsFreed;
  private final List<MemberLeg> legs = new ArrayList<>();

  /** Members whose system was down when they were invited, or who wait for ports. */
  private final Set<Member> unreached = new LinkedHashSet<>();

  Roll(GroupContext context, Roster roster, Owner owner, Origin origin) {
    this.context = context;
    this.roster = roster;
    this.owner = owner;
    this.origin = origin;
    // The name lets a member rejoin, and is no secret.
    this.session = new UUID(context.random().nextLong(), context.random().nextLong()).toString();
    this.verification = context.agenda().timer(this::verifyAll);
    this.portsFreed = context.agenda().timer(this::inviteWaiting);
  }

  String session() {
    return session;
  }

  /** The live list. */
  List<MemberLeg> legs() {
    return legs;
  }

  @Nullable MemberLeg uplink() {
    return legs.stream().filter(MemberLeg::isUplink).findAny().orElse(null);
  }

  int count(Predicate<MemberLeg> which) {
    return (int) legs.stream().filter(which).count();
  }

  List<MemberLeg> legsOf(McpttId user) {
    return legs.stream().filter(leg -> leg.member().id().equals(user)).toList();
  }

  boolean hasRoomFor(Member member, @Nullable String client) {
    return hasRoom() || legs.stream().anyMatch(leg -> leg.isReplacedBy(member, client));
  }

  /** Hangs up the far end's older legs, and so our invitation if the two have crossed. */
  MemberLeg add(Member member, McpttPort port, MemberLeg.Request request) {
    MemberLeg leg = new MemberLeg(context, owner, member, roster.roleOf(member), port, request);
    for (MemberLeg old : List.copyOf(legs)) {
      if (old.isReplacedBy(member, request.invitation().clientId())) {
        if (origin.is(old)) {
          origin.isOn(leg);
        }
        legs.remove(old);
        old.hangUp();
      }
    }
    legs.add(leg);
    unreached.remove(member);
    return leg;
  }

  /** Gives the new leg, unless the member has one or cannot have one. */
  @Nullable MemberLeg invite(Member member) {
    unreached.remove(member);
    if (!legsOf(member.id()).isEmpty()) {
      return null;
    }
    MemberLeg.Role role = roster.roleOf(member);
    boolean room = hasRoom() || role == MemberLeg.Role.UPLINK;
    McpttPort port = room ? context.occupancy().open(member.id()) : null;
    if (port == null && room && context.occupancy().expectsPorts()) {
      unreached.add(member);
      portsFreed.start(FOR_PORTS);
      return null;
    } else if (port == null) {
      owner.missed(member, room ? Refusal.NO_RESOURCES : Refusal.CALL_FULL);
      return null;
    }
    MemberLeg leg = new MemberLeg(context, owner, member, role, port, null);
    legs.add(leg);
    leg.invite(invitationFor(member, role));
    return leg;
  }

  private Invitation invitationFor(Member member, MemberLeg.Role role) {
    GroupProfile group = context.profile();
    Condition condition = context.condition();
    McpttId originator = origin.user();
    boolean broadcast = origin.isBroadcast();
    // A phone shows the caller of an emergency call as the one in trouble.
    McpttId caller =
        condition.isNormal() || condition.of(originator) != Urgency.NORMAL
            ? originator
            : condition.latest();
    if (role == MemberLeg.Role.UPLINK) {
      Constituent.Leg kind =
          roster.hasRequired() ? Constituent.Leg.FUNCTION_WITH_REQUIRED : Constituent.Leg.FUNCTION;
      return new Invitation(
          member.id(),
          caller,
          null,
          Directory.clientIdOf(caller),
          GroupType.PREARRANGED,
          broadcast,
          null,
          Indicators.declaring(condition.urgency()),
          new Constituent(group.id(), kind));
    }
    Indicators indicators =
        condition.isNormal()
            ? Indicators.NONE
            : GroupEmergency.news(Urgency.NORMAL, condition.urgency());
    McpttId temporary = roster.temporary();
    Constituent through = null;
    if (role == MemberLeg.Role.CONSTITUENT) {
      through = new Constituent(member.id(), Constituent.Leg.FUNCTION);
    } else if (temporary != null) {
      through = new Constituent(group.id(), Constituent.Leg.MEMBER);
    }
    return new Invitation(
        Objects.requireNonNullElse(temporary, group.id()),
        caller,
        member.id(),
        null,
        group.type(),
        broadcast,
        session,
        indicators,
        through);
  }

  void rememberUnreached(Member member) {
    unreached.add(member);
  }

  void forgetUnreached(Member member) {
    unreached.remove(member);
  }

  void inviteUnreached() {
    List.copyOf(unreached).forEach(this::invite);
  }

  /** Whether somebody is about to be invited. */
  boolean awaitsPorts() {
    return portsFreed.isRunning();
  }

  private void inviteWaiting() {
    inviteUnreached();
    owner.review();
  }

  void startVerifying() {
    verification.start(Dialog.VERIFY_EVERY);
  }

  void verifyAll() {
    legs.forEach(MemberLeg::verify);
    startVerifying();
  }

  void close() {
    verification.stop();
    portsFreed.stop();
    List.copyOf(legs).forEach(MemberLeg::hangUp);
    legs.clear();
  }

  private boolean hasRoom() {
    return legs.size() < context.profile().call().maxParticipants();
  }
}
