package iwf.core.participating;

import iwf.core.affiliation.OwnAffiliation;
import iwf.core.capacity.Occupancy;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.group.Group;
import iwf.core.journal.CallEnd;
import iwf.core.media.McpttPort;
import iwf.core.media.RadioPort;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.Guests;
import iwf.core.radio.Lender;
import iwf.core.radio.Radios;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.Arbiter;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Retry;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A group that an MCPTT system defines and arbitrates: we are a participating function, with one
 * leg for all the radios (TS 29.379 10.1.3).
 */
public final class ParticipatingGroup implements Group {
  /** Calls that one transmission may place: the first, and one more if that is lost. */
  static final int MAX_CALLS = 2;

  private final GroupContext context;
  private final GroupProfile profile;
  private final ServerHabits habits;
  private final Radios radios;
  private final OwnAffiliation affiliation;
  private final RemoteCondition condition;
  private final Retry rejoin;
  private final ServerCall call;

  private final LegEvents legEvents = new LegEvents();

  private @Nullable Bid bid;
  private Invitations invitations;
  private @Nullable Guests guests;
  private boolean serverUp;
  private boolean stopped;

  /**
   * Makes one that does nothing until {@link #start}.
   *
   * @param ports by the name of the radio system
   */
  public ParticipatingGroup(
      GroupContext context, ServerHabits habits, Map<String, RadioPort> ports) {
    this.context = context;
    this.profile = context.profile();
    this.habits = habits;
    this.invitations = new Invitations(profile, habits, null);
    this.radios = new Radios(context, ports, new RadioRequests(), () -> {});
    this.affiliation = new OwnAffiliation(context, this::affiliationSettled);
    this.call = new ServerCall(context, legEvents);
    this.condition = new RemoteCondition(context, radios, call::isUp, this::pursue);
    this.rejoin = new Retry(context.agenda(), context.random(), this::joinChat);
    context
        .occupancy()
        .letTo(
            new Occupancy.Tenant(
                () -> call.isUp() || call.isCalling(),
                () -> !radios.isEmpty(),
                () -> drop(CallEnd.PREEMPTED)));
  }

  @Override
  public void start() {
    if (profile.enabled()) {
      affiliation.start();
    }
  }

  @Override
  public Radios radios() {
    return radios;
  }

  @Override
  public void revise(GroupProfile next) {
    context.revise(next);
  }

  /** A phone keeps the floor, which is its server's to take, but the radios stop hearing it. */
  @Override
  public void cutOff() {
    radios.cutOff();
  }

  @Override
  public void resume() {
    if (!call.isUp() && !call.isCalling() && !stopped) {
      place(null);
    }
  }

  @Override
  public void cancelUrgency(McpttId by) {
    condition.radioDeclared(by, Urgency.NORMAL);
  }

  @Override
  public Optional<Control> control() {
    return Optional.empty();
  }

  @Override
  public void indicated(McpttId by, Indicators indicators) {
    condition.told(by, indicators);
  }

  @Override
  public void regroup(@Nullable McpttId temporary) {
    invitations = new Invitations(profile, habits, temporary);
    rejoinLater();
  }

  /** Carries other groups' talkgroups too, while they are in one temporary group with this one. */
  public void standFor(List<McpttId> others, Lender lender) {
    guests = Objects.requireNonNullElseGet(guests, () -> new Guests(context, radios, lender));
    guests.borrow(Guests.talkgroupsOf(context.directory(), others), true);
  }

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    context.journal().trace().called(dialog, invitation.caller(), invitation.fromFocus());
    Refusal refusal = stopped ? Refusal.NO_RESOURCES : invitations.check(invitation, offer);
    McpttPort port = refusal == null ? openPort(invitation.indicators().declared()) : null;
    if (port == null) {
      dialog.refuse(refusal != null ? refusal : Refusal.NO_RESOURCES);
      context.journal().trace().turnedAway();
      return DialogEvents.IGNORED;
    }
    ServerLeg invited = new ServerLeg(context, habits, port, invitation, legEvents, condition);
    invited.accept(offer, dialog);
    condition.invited(invitation);
    call.adopt(invited);
    rejoin.reset();
    pursue();
    return invited;
  }

  @Override
  public void serverUp(String server) {
    if (server.equals(profile.server()) && profile.enabled() && !stopped) {
      serverUp = true;
      condition.tryNow();
      affiliation.renew();
    }
  }

  @Override
  public void serverDown(String server) {
    if (server.equals(profile.server())) {
      serverUp = false;
      ServerLeg leg = call.leg();
      if (leg != null) {
        // A server that drains refuses probes, and still carries its calls.
        leg.verify();
      } else if (bid != null && bid.hasOtherRadios()) {
        carryOnAlone(bid);
      }
    }
  }

  @Override
  public void abort() {
    drop(CallEnd.ABORTED);
  }

  private void drop(CallEnd why) {
    call.dropCalling();
    call.drop(why);
    radios.abort();
    rejoinLater();
  }

  @Override
  public void stop() {
    stopped = true;
    radios.stop();
    abort();
    condition.close();
    rejoin.reset();
    affiliation.withdraw();
  }

  /** Does the next thing that the waiting radio, or a radio's emergency, needs. */
  private void pursue() {
    Bid current = bid;
    ServerLeg leg = call.leg();
    if (call.isCalling() || stopped) {
      return;
    }
    if (leg != null) {
      if (!condition.sendOn(leg) && current != null) {
        leg.press(current.talk);
      }
    } else if (current == null || current.isAlone()) {
      if (condition.needsCall() && !place(null)) {
        condition.answered(Refusal.NO_RESOURCES);
      }
    } else if (current.awaitsAffiliation) {
      return;
    } else if (current.calls++ >= MAX_CALLS || (!serverUp && current.hasOtherRadios())) {
      carryOnAlone(current);
    } else if (!place(current.talk)) {
      carryOnAlone(current);
    }
  }

  private @Nullable McpttPort openPort(Urgency declared) {
    return context.occupancy().admit(declared, invitations.isChat())
        ? context.occupancy().open(profile.id())
        : null;
  }

  /** Returns false if the gateway has no room for the call. */
  private boolean place(@Nullable Talk talk) {
    RemoteCondition.Wish wish = condition.forInvitation().orElse(null);
    McpttPort port = openPort(wish == null ? Urgency.NORMAL : wish.urgency());
    if (port == null) {
      context.journal().invitationFailed(profile.id(), Refusal.NO_RESOURCES);
      return false;
    }
    McpttId talker = talk == null ? null : talk.speaker().id();
    Invitation invitation = invitations.invitation(talker, wish);
    ServerLeg calling = new ServerLeg(context, habits, port, invitation, legEvents, condition);
    call.placing(calling);
    // An implicit request has no User ID: it is right only if the caller is the talker.
    calling.invite(invitation.caller().equals(talker) ? talk : null);
    return true;
  }

  /** MCPTT will not hear this talk. Radios on the group's other systems still can. */
  private void carryOnAlone(Bid current) {
    if (current.hasOtherRadios()) {
      current.goOnWithoutMcptt();
    } else {
      lose(current.talk.isAired() ? Loss.CALL_ENDED : Loss.NO_CALL);
    }
  }

  private void lose(Loss why) {
    if (bid != null) {
      bid.talk.lose(why);
      endBid();
    }
  }

  private void endBid() {
    Objects.requireNonNull(bid).close();
    bid = null;
    ServerLeg leg = call.leg();
    if (leg != null) {
      leg.release();
      if (leg.isOurBroadcast() && context.condition().isNormal()) {
        call.drop(CallEnd.ORIGINATOR_LEFT);
      }
    }
  }

  private void affiliationSettled(boolean affiliated) {
    ServerLeg leg = call.leg();
    if (bid != null && bid.awaitsAffiliation) {
      bid.awaitsAffiliation = false;
    }
    if (affiliated) {
      condition.tryNow();
    }
    if (leg == null) {
      pursue();
    } else if (affiliated) {
      // Whatever made the server forget an affiliation made it forget the call too.
      leg.verify();
    }
    joinChat();
  }

  /** Nobody is invited to a chat call: to hear one, we have to be in it. */
  private void joinChat() {
    if (invitations.isChat() && !call.isUp() && !call.isCalling() && !place(null)) {
      rejoinLater();
    }
  }

  private void rejoinLater() {
    if (invitations.isChat() && profile.enabled() && !stopped) {
      rejoin.later();
    }
  }

  private final class RadioRequests implements Arbiter {
    @Override
    public void request(Talk talk) {
      if (stopped || !profile.enabled()) {
        talk.lose(Loss.NO_CALL);
        return;
      }
      // One leg carries one request, so we choose between our own systems (TS 23.283 10.5.8).
      if (bid != null) {
        if (!talk.speaker().outranks(bid.talk.speaker())
            || context.condition().of(bid.talk.speaker().id()).outranks(talk.speaker().urgency())) {
          talk.lose(Loss.BUSY);
          return;
        }
        lose(Loss.PREEMPTED);
      }
      bid = new Bid(context, radios, talk, () -> lose(Loss.TOO_LONG));
      if (call.isCalling() && !call.isUp() && !serverUp && bid.hasOtherRadios()) {
        carryOnAlone(bid);
      } else {
        pursue();
      }
    }

    @Override
    public void release(Talk talk) {
      if (bid != null && bid.talk == talk) {
        endBid();
      }
    }

    @Override
    public void declared(McpttId user, Urgency urgency) {
      if (!stopped && profile.enabled()) {
        condition.radioDeclared(user, urgency);
      }
    }
  }

  private final class LegEvents implements ServerLeg.Owner, ServerCall.Owner {
    @Override
    public void interrupted() {
      condition.interrupted();
    }

    @Override
    public void unsent(int from) {
      if (bid != null) {
        bid.suspend(from);
      }
    }

    @Override
    public void pursue() {
      ParticipatingGroup.this.pursue();
    }

    @Override
    public void answered(ServerLeg answered) {
      condition.answered(null);
      call.settled();
      call.adopt(answered);
      rejoin.reset();
      answered.openFloor(bid == null ? null : bid.talk);
      pursue();
    }

    @Override
    public void failed(Refusal refusal) {
      call.settled();
      boolean wishRefused = condition.answered(refusal);
      if (call.isUp()) {
        pursue();
        return;
      }
      context.journal().invitationFailed(profile.id(), refusal);
      if (invitations.temporary() != null && refusal.isForMissingGroup()) {
        context.desk().regroupMissing(invitations.temporary());
      }
      rejoinLater();
      if (bid != null && refusal.isForRequiredMembers()) {
        radios.callAbandoned(Objects.requireNonNull(bid.talk.speaker().channel()));
        lose(Loss.NO_CALL);
      } else if (wishRefused) {
        // What the radio says is still worth an ordinary call.
        pursue();
      } else if (refusal == Refusal.NOT_AFFILIATED && bid != null && bid.calls < MAX_CALLS) {
        bid.awaitsAffiliation = true;
        affiliation.renew();
      } else if (bid != null) {
        carryOnAlone(bid);
      }
    }

    @Override
    public void lost(CallEnd why) {
      call.drop(why);
      rejoinLater();
      if (why == CallEnd.NO_ANSWER) {
        affiliation.renew();
      }
      pursue();
    }

    @Override
    public void overriding(Talk talk) {
      radios.override(talk);
    }

    @Override
    public int granted() {
      return Objects.requireNonNull(bid).granted();
    }

    @Override
    public void refused(Loss why) {
      // Urgent words that were judged before their upgrade are kept, and ask again after it.
      if (bid == null || !bid.isUrgentAndUnheard() || !condition.isUpgrading()) {
        lose(why);
      }
    }

    @Override
    public void heard(Talk talk) {
      if (bid != null && bid.talk.isAired()) {
        lose(Loss.BUSY);
      }
      radios.air(talk);
    }
  }
}
