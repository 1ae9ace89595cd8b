package iwf.core.controlling;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Condition;
import iwf.core.floor.Seat;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.RemoteFloor;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One leg of a call that we host: its dialog, its sockets, and what it knows of the condition. */
final class MemberLeg implements DialogEvents {
  /** The call that the leg is in. */
  interface Call {
    void answered(MemberLeg leg);

    /** The member was invited and is not coming. The leg is closed. */
    void failed(MemberLeg leg, Refusal refusal);

    /** The leg is closed. */
    void left(MemberLeg leg);

    /** The leg is closed, although the member never left. */
    void forgotten(MemberLeg leg);

    void awaitsRequired(MemberLeg leg);

    void changeRequested(MemberLeg leg, Change change, Change.Reply reply);

    /** The far end says that the condition which it knew still holds. */
    void cancelRefused(MemberLeg leg, Condition standing);

    void reported(MemberLeg leg, Report report);

    /** The leg is closing, and its far end may believe in another urgency than the group's. */
    void leftUntold(MemberLeg leg, Urgency believed);
  }

  /** The leg's place on the call's floor. */
  interface Seating extends McpttPort.Events {
    void leave();
  }

  /** Who is at the far end. */
  enum Role {
    MEMBER,
    /** The non-controlling function of a group that is regrouped into ours. */
    CONSTITUENT,
    /** The controlling function of the temporary group that ours is regrouped into. */
    UPLINK
  }

  /**
   * The far end's own request to take part.
   *
   * @param standing what it is to be told, if its indicators were not followed
   */
  record Request(
      Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog, Indicators standing) {}

  private enum State {
    /** We have invited the member. */
    RINGING,
    /** The member has asked, and the call has yet to start. */
    AWAITS_ANSWER,
    ESTABLISHED,
    CLOSED
  }

  /** How long an invited member may ring. */
  static final Duration RING_LIMIT = Duration.ofSeconds(30);

  private final GroupContext context;
  private final Call call;
  private final Member member;
  private final Role role;
  private final McpttPort port;
  private final @Nullable Request request;
  private final LegVoice voice;
  private final Agenda.Timer ringing;
  private final Briefing briefing;
  private State state;
  private @Nullable Dialog dialog;
  private @Nullable RemoteMedia remote;
  private @Nullable Seating seating;

  /**
   * Makes a leg that has sent nothing yet.
   *
   * @param request null if we are to {@link #invite} the member
   */
  MemberLeg(
      GroupContext context,
      Call call,
      Member member,
      Role role,
      McpttPort port,
      @Nullable Request request) {
    this.context = context;
    this.call = call;
    this.member = member;
    this.role = role;
    this.port = port;
    this.request = request;
    this.voice = new LegVoice(context, port);
    this.ringing = context.agenda().timer(this::rangOut);
    this.briefing = new Briefing(context, role, this::sendChange);
    this.state = request == null ? State.RINGING : State.AWAITS_ANSWER;
    if (request != null) {
      dialog = request.dialog();
      remote = request.offer();
    }
    if (request == null || request.invitation().indicators().declared() != Urgency.NORMAL) {
      briefing.knowsAll();
    }
  }

  Member member() {
    return member;
  }

  LegVoice voice() {
    return voice;
  }

  Briefing briefing() {
    return briefing;
  }

  Dialog dialog() {
    return Objects.requireNonNull(dialog);
  }

  boolean isFunction() {
    return role != Role.MEMBER;
  }

  boolean isUplink() {
    return role == Role.UPLINK;
  }

  boolean isRinging() {
    return state == State.RINGING;
  }

  boolean awaitsAnswer() {
    return state == State.AWAITS_ANSWER;
  }

  boolean isSeated() {
    return seating != null;
  }

  boolean isClosed() {
    return state == State.CLOSED;
  }

  /** TS 24.380 14.3.5: joining a chat call, or rejoining, asks for nothing unless it is urgent. */
  boolean asksForFloor(boolean startsCall) {
    if (request == null
        || role == Role.UPLINK
        || !request.offer().floorOptions().implicitRequest()) {
      return false;
    }
    Invitation asked = request.invitation();
    return startsCall
        || asked.indicators().declared() != Urgency.NORMAL
        || (asked.session() == null && context.profile().type() != GroupType.CHAT);
  }

  /** A user may be in a call twice only from two clients that both name themselves. */
  boolean isReplacedBy(Member other, @Nullable String otherClient) {
    String client = request == null || isFunction() ? null : request.invitation().clientId();
    return member.id().equals(other.id())
        && (client == null || otherClient == null || client.equals(otherClient));
  }

  /** Who a request on this leg is from. Another IWF may name a radio's user, but only its own. */
  McpttId userNamed(@Nullable McpttId named) {
    return named != null && (isFunction() || named.domain().equals(member.id().domain()))
        ? named
        : member.id();
  }

  void invite(Invitation invitation) {
    FloorOptions options =
        FloorOptions.offer(
            context.floorRules().queueSize() > 0,
            member.priority(),
            false,
            false,
            context.random());
    ringing.start(RING_LIMIT);
    dialog = context.signalling().invite(invitation, port.describe(options), this);
    context.journal().trace().calling(dialog, invitation.caller(), invitation.invitee());
  }

  /** What the far end may do on the floor. */
  Seat.Terms terms(boolean mayTalk) {
    FloorOptions theirs = Objects.requireNonNull(remote).floorOptions();
    int priority = Math.min(theirs.priority().orElse(member.priority()), member.priority());
    boolean queueing = theirs.queueing() && context.floorRules().queueSize() > 0;
    return new Seat.Terms(member.id(), priority, queueing, !mayTalk, false);
  }

  @Nullable Seating seating() {
    return seating;
  }

  void sit(Seating next) {
    seating = next;
    port.connect(Objects.requireNonNull(remote), next);
  }

  /** For an uplink: follows the talkers beyond it. */
  RemoteFloor listenBeyond(RemoteFloor.Owner owner) {
    return new RemoteFloor(context, port, Objects.requireNonNull(remote), false, false, owner);
  }

  /**
   * Says yes, if the far end asked.
   *
   * @param grantedSsrc present if it has the floor
   * @param report but for its indicators, which are the request's
   */
  void accept(
      boolean requested,
      OptionalInt grantedSsrc,
      String session,
      Acceptance.Remark remark,
      Report report) {
    if (request == null || !awaitsAnswer()) {
      return;
    }
    state = State.ESTABLISHED;
    FloorOptions offered = request.offer().floorOptions();
    FloorOptions options =
        role == Role.UPLINK
            ? offered.echoed(context.random())
            : offered.answeredFor(terms(true), requested, grantedSsrc, context.random());
    request
        .dialog()
        .accept(
            new Acceptance(
                port.describe(options),
                role == Role.UPLINK ? null : session,
                remark,
                new Report(request.standing(), report.absent(), report.talker())));
    briefing.open();
  }

  /** Says no, if the far end is waiting for an answer. */
  void refuse(Consumer<Dialog.Incoming> how) {
    if (request != null && awaitsAnswer()) {
      close();
      how.accept(request.dialog());
    }
  }

  void hangUp() {
    refuse(asked -> asked.refuse(Refusal.NOBODY_AVAILABLE));
    if (!isClosed()) {
      close();
      dialog().hangUp();
    }
  }

  void verify() {
    if (state == State.ESTABLISHED) {
      dialog().verify();
    }
  }

  @Override
  public void accepted(RemoteMedia answer) {
    if (isRinging()) {
      state = State.ESTABLISHED;
      remote = answer;
      ringing.stop();
      briefing.open();
      call.answered(this);
    }
  }

  @Override
  public void refused(Refusal refusal) {
    if (isRinging()) {
      close();
      call.failed(this, refusal);
    }
  }

  @Override
  public void awaitsRequired() {
    if (isRinging() && role == Role.CONSTITUENT) {
      call.awaitsRequired(this);
    }
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    remote = media;
    if (seating != null) {
      port.connect(media, seating);
    }
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    if (state == State.ESTABLISHED) {
      call.changeRequested(this, change, reply);
    } else {
      reply.refuse(Refusal.NO_SUCH_CALL, Indicators.NONE);
    }
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    briefing.answered(refusal).ifPresent(standing -> call.cancelRefused(this, standing));
  }

  @Override
  public void reported(Report report) {
    if (state == State.ESTABLISHED && isFunction()) {
      call.reported(this, report);
    }
  }

  @Override
  public void ended() {
    if (isRinging()) {
      refused(Refusal.OTHER);
    } else if (!isClosed()) {
      close();
      call.left(this);
    }
  }

  @Override
  public void forgotten() {
    if (state == State.ESTABLISHED) {
      close();
      call.forgotten(this);
    }
  }

  private void sendChange(Change change) {
    dialog().change(change);
  }

  private void rangOut() {
    hangUp();
    call.failed(this, Refusal.DECLINED);
  }

  private void close() {
    state = State.CLOSED;
    ringing.stop();
    briefing.close().ifPresent(believed -> call.leftUntold(this, believed));
    Seating left = seating;
    seating = null;
    voice.close(left == null ? () -> {} : left::leave);
  }
}
