package iwf.core.controlling;

import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Seat;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One member's leg of a call that we control: its dialog, its sockets and its seat. */
final class MemberLeg implements DialogEvents, McpttPort.Events {
  /** The call that the leg is in. */
  interface Call {
    void answered(MemberLeg leg);

    /** The member was invited and is not coming. The leg is closed. */
    void failed(MemberLeg leg, Refusal refusal);

    /** The leg is closed. */
    void left(MemberLeg leg);

    /** The leg is closed, although the member never left. */
    void forgotten(MemberLeg leg);
  }

  /** A member's own request to take part. */
  record Request(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {}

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
  private final McpttPort port;
  private final @Nullable Request request;
  private final Speaking speaking;
  private final Listening listening;
  private final Agenda.Timer ringing;
  private State state;
  private @Nullable Dialog dialog;
  private @Nullable RemoteMedia remote;
  private @Nullable Seat seat;

  /** It came after the talk had started, and so will hear its end after the floor is free. */
  private boolean behind;

  private @Nullable FloorPacket postponedIdle;

  /**
   * Makes a leg that has sent nothing yet.
   *
   * @param request null if we are to {@link #invite} the member
   */
  MemberLeg(
      GroupContext context, Call call, Member member, McpttPort port, @Nullable Request request) {
    this.context = context;
    this.call = call;
    this.member = member;
    this.port = port;
    this.request = request;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, this::caughtUp);
    this.ringing = context.agenda().timer(this::rangOut);
    this.state = request == null ? State.RINGING : State.AWAITS_ANSWER;
    if (request != null) {
      dialog = request.dialog();
      remote = request.offer();
    }
  }

  Member member() {
    return member;
  }

  boolean isRinging() {
    return state == State.RINGING;
  }

  boolean awaitsAnswer() {
    return state == State.AWAITS_ANSWER;
  }

  boolean isSeated() {
    return seat != null;
  }

  boolean isClosed() {
    return state == State.CLOSED;
  }

  boolean isRejoining() {
    return request != null && request.invitation().session() != null;
  }

  boolean asksForFloor() {
    return request != null && request.offer().floorOptions().implicitRequest();
  }

  /** A user may be in a call twice only from two clients that both name themselves. */
  boolean isReplacedBy(Invitation other) {
    String client = request == null ? null : request.invitation().clientId();
    return member.id().equals(other.caller())
        && (client == null || other.clientId() == null || client.equals(other.clientId()));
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
  }

  Seat sit(FloorServer server, boolean mayTalk) {
    RemoteMedia far = Objects.requireNonNull(remote);
    FloorOptions theirs = far.floorOptions();
    int priority = Math.min(theirs.priority().orElse(member.priority()), member.priority());
    boolean queueing = theirs.queueing() && context.floorRules().queueSize() > 0;
    seat =
        server.seat(new Seat.Terms(member.id(), priority, queueing, !mayTalk, false), this::send);
    port.connect(far, this);
    return seat;
  }

  Seat seat() {
    return Objects.requireNonNull(seat);
  }

  /**
   * Says yes, if the member asked.
   *
   * @param grantedSsrc present if the member has the floor
   */
  void accept(
      boolean requested, OptionalInt grantedSsrc, String session, Acceptance.Remark remark) {
    if (request == null || !awaitsAnswer()) {
      return;
    }
    state = State.ESTABLISHED;
    FloorOptions options =
        request
            .offer()
            .floorOptions()
            .answeredFor(seat().terms(), requested, grantedSsrc, context.random());
    request.dialog().accept(new Acceptance(port.describe(options), session, remark, Report.NONE));
  }

  /** Says no, if the member is waiting for an answer. */
  void refuse(Refusal refusal) {
    if (request != null && awaitsAnswer()) {
      close();
      request.dialog().refuse(refusal);
    }
  }

  void hangUp() {
    refuse(Refusal.NOBODY_AVAILABLE);
    if (!isClosed()) {
      close();
      Objects.requireNonNull(dialog).hangUp();
    }
  }

  void verify() {
    if (state == State.ESTABLISHED) {
      Objects.requireNonNull(dialog).verify();
    }
  }

  Talk speak(Talk.Speaker speaker) {
    listening.stop();
    return speaking.name(speaker);
  }

  void stopSpeaking() {
    speaking.finish();
  }

  void hear(Talk talk, int ssrc) {
    int from = talk.entryPoint();
    behind = from < talk.burst().length();
    port.sendAs(ssrc);
    listening.start(talk, from);
  }

  void stopHearing() {
    listening.stop();
  }

  @Override
  public void accepted(RemoteMedia answer) {
    if (isRinging()) {
      state = State.ESTABLISHED;
      remote = answer;
      ringing.stop();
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
  public void mediaChanged(RemoteMedia media) {
    remote = media;
    if (isSeated()) {
      port.connect(media, this);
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

  @Override
  public void floorPacket(FloorPacket packet) {
    seat().receive(packet);
  }

  @Override
  public void voiceArrived(boolean speech) {
    seat().voiceArrived(speech);
  }

  /** A phone stops playing at Floor Idle, so one that is behind gets it after the last word. */
  private void send(FloorPacket packet) {
    if (packet.message() instanceof FloorMessage.Idle && behind && listening.isPlaying()) {
      postponedIdle = packet;
      return;
    }
    if (!(packet.message() instanceof FloorMessage.Ack)) {
      postponedIdle = null;
    }
    port.send(packet);
  }

  private void caughtUp() {
    if (postponedIdle != null) {
      send(postponedIdle);
    }
  }

  private void rangOut() {
    hangUp();
    call.failed(this, Refusal.DECLINED);
  }

  private void close() {
    state = State.CLOSED;
    ringing.stop();
    listening.stop();
    Seat left = seat;
    seat = null;
    if (left != null) {
      left.leave();
    }
    speaking.cut();
    port.close();
  }
}
