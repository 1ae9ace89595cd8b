package iwf.core.controlling;

import iwf.core.affiliation.Affiliations;
import iwf.core.capacity.Occupancy;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
import iwf.core.floor.Loss;
import iwf.core.group.Group;
import iwf.core.journal.CallEnd;
import iwf.core.media.McpttPort;
import iwf.core.media.RadioPort;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.Radios;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.core.talk.Arbiter;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A group that is defined here: we are its controlling function (TS 29.379 10.1.4), or while
 * another system's temporary group has it, its non-controlling function.
 */
public final class ControlledGroup implements Group, Group.Control {
  /**
   * A call that is regrouped waits so long to be invited from above, before it calls there itself.
   */
  static final Duration INVITED_BY = Duration.ofSeconds(2);

  /** What a temporary group adds. */
  interface Extras {
    Extras NONE = new Extras() {};

    /** A call is starting, and has invited nobody yet. */
    default void callStarting(McpttId caller) {}

    default int radiosRinging() {
      return 0;
    }

    default void callEnded() {}
  }

  private final GroupContext context;
  private final Affiliations affiliations;
  private final Roster roster;
  private final Entry entry;
  private final Radios radios;
  private final GroupEmergency emergency;
  private final Agenda.Timer uninvited;
  private Extras extras = Extras.NONE;
  private @Nullable GroupCall call;
  private boolean stopped;

  /**
   * Makes one with no call.
   *
   * @param ports by the name of the radio system
   */
  public ControlledGroup(GroupContext context, Map<String, RadioPort> ports) {
    this.context = context;
    this.affiliations =
        new Affiliations(context, this::affiliationChanged, this::affiliationRenewed);
    this.roster = new Roster(context, affiliations);
    this.entry = new Entry(context, affiliations, roster);
    this.radios = new Radios(context, ports, new RadioRequests(), this::review);
    this.emergency = new GroupEmergency(context, radios, this::conditionChanged);
    this.uninvited =
        context
            .agenda()
            .timer(() -> inCall(running -> roster.above().ifPresent(running.roll()::invite)));
    context
        .occupancy()
        .letTo(
            new Occupancy.Tenant(
                () -> call != null,
                () -> !radios.isEmpty() || extras != Extras.NONE,
                () -> drop(CallEnd.PREEMPTED)));
  }

  void extend(Extras more) {
    extras = more;
  }

  @Override
  public Radios radios() {
    return radios;
  }

  Roster roster() {
    return roster;
  }

  Optional<McpttId> caller() {
    return Optional.ofNullable(call).map(running -> running.origin().user());
  }

  @Override
  public void start() {}

  @Override
  public void revise(GroupProfile next) {
    GroupProfile before = context.profile();
    if (!before.isSameKindAs(next)) {
      abort();
    }
    context.revise(next);
    affiliations.revise();
  }

  @Override
  public void resume() {
    List<Member> members = roster.affiliated().toList();
    if (call == null && !stopped && !members.isEmpty() && admits(Urgency.NORMAL)) {
      newCall(context.profile().affiliateAs(), null, false).startWith(members);
    }
  }

  @Override
  public void cutOff() {
    radios.cutOff();
    inCall(running -> running.talkers().revoke());
  }

  @Override
  public void cancelUrgency(McpttId by) {
    emergency.radioDeclared(by, Urgency.NORMAL);
  }

  @Override
  public Optional<Control> control() {
    return Optional.of(this);
  }

  @Override
  public Affiliations affiliations() {
    return affiliations;
  }

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    context.journal().trace().called(dialog, invitation.caller(), invitation.fromFocus());
    Verdict verdict = check(invitation, offer);
    McpttPort port =
        verdict.refusal() == null && admits(invitation.indicators().declared())
            ? context.occupancy().open(invitation.caller())
            : null;
    if (port == null) {
      dialog.refuse(
          Objects.requireNonNullElse(verdict.refusal(), Refusal.NO_RESOURCES), verdict.standing());
      context.journal().trace().turnedAway();
      return DialogEvents.IGNORED;
    }
    Member member = Objects.requireNonNull(entry.partyOf(invitation));
    Indicators standing = Indicators.NONE;
    if (invitation.fromFocus()) {
      if (call != null && call.talkers().isRelayed()) {
        // The controlling function has started afresh.
        call.end(CallEnd.RELEASED);
      }
      emergency.believe(invitation.caller(), invitation.indicators());
    } else {
      if (context.profile().type() == GroupType.CHAT || !affiliations.has(member)) {
        affiliations.addImplicitly(member, invitation.clientId());
      }
      standing = emergency.declare(invitation.caller(), invitation.indicators());
    }
    MemberLeg.Request request = new MemberLeg.Request(invitation, offer, dialog, standing);
    if (call != null) {
      return call.join(member, port, request);
    }
    boolean broadcast = invitation.broadcast() && context.profile().type() != GroupType.CHAT;
    return newCall(invitation.caller(), null, broadcast)
        .startFrom(member, port, request, invitees(member.id()));
  }

  private Verdict check(Invitation invitation, RemoteMedia offer) {
    Refusal refusal = stopped ? Refusal.NO_RESOURCES : entry.checkGroup(invitation, offer);
    if (refusal == null && !invitation.fromFocus()) {
      Verdict urgency = emergency.checkInvitation(invitation.caller(), invitation.indicators());
      if (urgency.refusal() != null) {
        return urgency;
      }
      refusal =
          entry.checkMember(Objects.requireNonNull(entry.partyOf(invitation)), invitation, call);
    }
    return new Verdict(refusal, Indicators.NONE);
  }

  @Override
  public void observe(
      @Nullable String session,
      McpttId user,
      Switchboard.Observer observer,
      Switchboard.Reply reply) {
    if (call == null || (session != null && !session.equals(call.roll().session()))) {
      reply.refuse(Refusal.NO_SUCH_CALL);
    } else if (affiliations.member(user) == null) {
      reply.refuse(Refusal.MAY_NOT_SUBSCRIBE);
    } else if (call.origin().isBroadcast()) {
      reply.refuse(Refusal.CALL_IS_BROADCAST);
    } else {
      call.conference().add(observer, reply);
    }
  }

  @Override
  public void unobserve(Switchboard.Observer observer) {
    inCall(running -> running.conference().remove(observer));
  }

  @Override
  public void indicated(McpttId by, Indicators indicators) {
    if (indicators.cancelled() != Urgency.NORMAL) {
      emergency.cancel(by, Indicators.cancelling(indicators.cancelled()));
    }
  }

  @Override
  public void restore(Condition condition) {
    emergency.restore(condition);
  }

  @Override
  public void regroup(@Nullable McpttId temporary) {
    if (Objects.equals(temporary, roster.temporary())) {
      return;
    }
    boolean wasRegrouped = roster.temporary() != null;
    roster.regroupInto(temporary);
    if (wasRegrouped || roster.above().isEmpty()) {
      inCall(running -> running.end(CallEnd.REGROUPED));
    } else if (call != null) {
      uninvited.start(INVITED_BY);
    }
  }

  @Override
  public void serverUp(String server) {
    inCall(running -> running.roll().inviteUnreached());
    serverDown(server);
  }

  @Override
  public void serverDown(String server) {
    inCall(running -> running.roll().verifyAll());
  }

  @Override
  public void abort() {
    drop(CallEnd.ABORTED);
  }

  private void drop(CallEnd why) {
    inCall(running -> running.end(why));
    radios.abort();
  }

  private boolean admits(Urgency declared) {
    return context.occupancy().admit(declared, context.profile().type() == GroupType.CHAT);
  }

  @Override
  public void stop() {
    stopped = true;
    radios.stop();
    emergency.close();
    abort();
  }

  void review() {
    inCall(GroupCall::review);
  }

  private void inCall(Consumer<GroupCall> step) {
    if (call != null) {
      step.accept(call);
    }
  }

  private GroupCall newCall(McpttId originator, @Nullable String channel, boolean broadcast) {
    extras.callStarting(originator);
    GroupCall.Host host =
        new GroupCall.Host(
            context, radios, roster, emergency, extras::radiosRinging, this::callEnded);
    // Everybody must be able to answer an emergency.
    call =
        new GroupCall(
            host,
            new Origin(
                originator,
                channel,
                (broadcast || context.profile().broadcast()) && context.condition().isNormal()));
    return call;
  }

  private void callEnded() {
    call = null;
    context.occupancy().review();
    uninvited.stop();
    extras.callEnded();
  }

  /** Nobody is invited to a chat call, unless it is urgent. */
  private boolean invites() {
    return context.profile().type() != GroupType.CHAT || !context.condition().isNormal();
  }

  private List<Member> invitees(McpttId caller) {
    return invites()
        ? roster.affiliated().filter(member -> !member.id().equals(caller)).toList()
        : List.of();
  }

  private void affiliationChanged(Member member) {
    if (!affiliations.has(member)) {
      inCall(running -> running.expel(member));
    } else if (invites() && roster.isRemote(member)) {
      inCall(running -> running.roll().invite(member));
    }
  }

  private void affiliationRenewed(Member member) {
    inCall(running -> running.roll().legsOf(member.id()).forEach(MemberLeg::verify));
  }

  /**
   * Those in the call are told in it, and the rest by MESSAGE. So is everybody, of a second user's.
   */
  private void conditionChanged(Condition before, McpttId by) {
    Condition now = context.condition();
    boolean anotherUrgency = now.urgency() != before.urgency();
    if (context.profile().type() == GroupType.CHAT && now.isNewerThan(before)) {
      inCall(running -> invitees(by).forEach(running.roll()::invite));
    }
    inCall(running -> running.conditionChanged(before.urgency(), by));
    List<McpttId> recipients =
        roster
            .affiliated()
            .filter(member -> roster.roleOf(member) == MemberLeg.Role.MEMBER)
            .map(Member::id)
            .filter(
                user ->
                    anotherUrgency
                        ? call == null || call.roll().legsOf(user).isEmpty()
                        : now.isNewerThan(before) && !user.equals(by))
            .toList();
    context
        .desk()
        .conditionChanged(
            context.profile().id(),
            now,
            by,
            GroupEmergency.news(before.urgency(), now.urgency()),
            recipients);
  }

  /** A radio's key-up starts a call if there is none. */
  private final class RadioRequests implements Arbiter {
    @Override
    public void request(Talk talk) {
      McpttId talker = Objects.requireNonNull(talk.speaker().id());
      if (stopped || !context.profile().enabled() || context.profile().preconfigured()) {
        talk.lose(Loss.NO_CALL);
      } else if (call != null) {
        call.talkers().request(talk);
      } else if (!admits(Urgency.NORMAL)) {
        talk.lose(Loss.NO_ROOM);
      } else {
        newCall(talker, talk.speaker().channel(), false).startFrom(talk, invitees(talker));
      }
    }

    @Override
    public void release(Talk talk) {
      inCall(running -> running.release(talk));
    }

    @Override
    public void declared(McpttId user, Urgency urgency) {
      if (!stopped) {
        emergency.radioDeclared(user, urgency);
      }
    }
  }
}
