package iwf.core.participating;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorParticipant;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Listening;
import iwf.core.talk.Speaking;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Our leg of a call that an MCPTT system controls: its dialog, its sockets and its floor. */
final class ServerLeg implements DialogEvents, McpttPort.Events, FloorParticipant.Events {
  /** The group that the leg serves. */
  interface Owner {
    /** Our invitation was accepted. The owner then calls {@link #openFloor}. */
    void answered(ServerLeg leg);

    /** Our invitation failed. The leg is closed. */
    void failed(Refusal refusal);

    /** The established leg is of no more use. */
    void lost(CallEnd why);

    /** The radio has the floor. Returns the frame to start from. */
    int granted();

    void refused(Loss why);

    /** Somebody on MCPTT talks. */
    void heard(Talk talk);
  }

  /** Speech can overtake the Floor Taken that names its speaker. Radios wait this long for it. */
  static final Duration NAMING = Duration.ofMillis(100);

  /** How long the server may keep our invitation waiting. */
  static final Duration ANSWER_LIMIT = Duration.ofSeconds(30);

  private final GroupContext context;
  private final ServerHabits habits;
  private final McpttPort port;
  private final Invitation invitation;
  private final Owner owner;
  private final Speaking speaking;
  private final Listening listening;
  private final Agenda.Timer naming;
  private final Agenda.Timer unanswered;
  private @Nullable Dialog dialog;
  private @Nullable FloorParticipant floor;
  private FloorOptions agreed = FloorOptions.NONE;
  private @Nullable Talk implicit;
  private @Nullable Talk pressed;
  private boolean sending;
  private boolean closed;

  ServerLeg(
      GroupContext context,
      ServerHabits habits,
      McpttPort port,
      Invitation invitation,
      Owner owner) {
    this.context = context;
    this.habits = habits;
    this.port = port;
    this.invitation = invitation;
    this.owner = owner;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, () -> {});
    this.naming = context.agenda().timer(() -> name(null));
    this.unanswered = context.agenda().timer(() -> fail(Refusal.UNREACHABLE));
  }

  McpttId caller() {
    return invitation.caller();
  }

  boolean isOurBroadcast() {
    return invitation.broadcast() && !invitation.fromFocus();
  }

  /**
   * Calls the controlling function.
   *
   * @param talk for which the call also asks the floor
   */
  void invite(@Nullable Talk talk) {
    implicit = talk;
    // The leg will carry other radios too. An implicit request is made at the offered priority,
    // so only a leg without one can ask for the right to pre-empt.
    int priority =
        talk != null
            ? talk.speaker().priority()
            : Math.max(
                context.floorRules().radioPriority(), context.floorRules().preemptPriority());
    FloorOptions options =
        new FloorOptions(
            true,
            OptionalInt.of(priority),
            talk != null,
            talk != null,
            OptionalInt.empty(),
            OptionalInt.of(context.random().nextInt()));
    unanswered.start(ANSWER_LIMIT);
    dialog = context.signalling().invite(invitation, port.describe(options), this);
  }

  /** The invited side repeats what was offered (TS 24.380 14.3). */
  void accept(RemoteMedia offer, Dialog.Incoming incoming) {
    dialog = incoming;
    FloorOptions offered = offer.floorOptions();
    FloorOptions options =
        new FloorOptions(
            offered.queueing(),
            offered.priority(),
            false,
            false,
            OptionalInt.empty(),
            offered.floorSsrc().isPresent()
                ? OptionalInt.of(context.random().nextInt())
                : OptionalInt.empty());
    establish(offer);
    incoming.accept(new Acceptance(port.describe(options), null, Acceptance.Remark.NONE));
  }

  /**
   * Settles the implicit request of a call that we placed.
   *
   * @param talk what wants the floor now, which need not be what the call was placed for
   */
  void openFloor(@Nullable Talk talk) {
    Talk asked = implicit;
    implicit = null;
    if (asked != null && (agreed.implicitRequest() || agreed.granted())) {
      pressed = asked == talk ? talk : null;
      agreed.speechSsrc().ifPresent(port::sendAs);
      floor().pressedImplicitly(pressFor(asked), agreed.granted() && asked == talk);
      if (asked == talk) {
        return;
      }
      floor().release();
    }
    if (talk != null) {
      press(talk);
    }
  }

  void press(Talk talk) {
    if (pressed != talk) {
      pressed = talk;
      floor().press(pressFor(talk));
    }
  }

  void release() {
    pressed = null;
    sending = false;
    listening.stop();
    floor().release();
  }

  void verify() {
    Objects.requireNonNull(dialog).verify();
  }

  /** Gives the first frame that was not sent, if a radio was being heard. */
  OptionalInt hangUp() {
    closed = true;
    unanswered.stop();
    if (floor != null) {
      floor.close();
    }
    nameNow();
    speaking.cut();
    OptionalInt unsent = listening.stop();
    port.close();
    Objects.requireNonNull(dialog).hangUp();
    return unsent;
  }

  @Override
  public void accepted(RemoteMedia answer) {
    if (answer.floor() == null) {
      fail(Refusal.UNUSABLE_MEDIA);
    } else if (!closed) {
      unanswered.stop();
      establish(answer);
      owner.answered(this);
    }
  }

  @Override
  public void refused(Refusal refusal) {
    fail(refusal);
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    if (!closed) {
      port.connect(media, this);
    }
  }

  @Override
  public void ended() {
    if (floor == null) {
      fail(Refusal.OTHER);
    } else if (!closed) {
      owner.lost(CallEnd.RELEASED);
    }
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    floor().receive(packet);
  }

  @Override
  public void voiceArrived(boolean speech) {
    floor().voiceArrived(speech);
  }

  @Override
  public void granted(OptionalInt ssrc) {
    ssrc.ifPresent(port::sendAs);
    if (pressed != null && !sending) {
      sending = true;
      listening.start(pressed, owner.granted());
      floor().talking();
    }
  }

  @Override
  public void refused(Loss why) {
    owner.refused(why);
  }

  @Override
  public void serverSilent() {
    owner.lost(CallEnd.NO_ANSWER);
  }

  @Override
  public void otherTalks(FloorMessage.@Nullable Taken announcement) {
    if (announcement == null) {
      speaking.begin();
      naming.start(NAMING);
      return;
    }
    // A talk that went on the air unnamed keeps going: a new key-up would cost words.
    Talk current = speaking.current();
    McpttId known = current == null ? null : current.speaker().id();
    if (current == null || (known != null && !known.equals(announcement.talker()))) {
      name(announcement.talker());
    }
  }

  @Override
  public void otherStopped() {
    nameNow();
    speaking.finish();
  }

  private void nameNow() {
    if (naming.isRunning()) {
      name(null);
    }
  }

  /** Floor Taken has no priority, so a talker pre-empts radios only if their profile says so. */
  private void name(@Nullable McpttId talker) {
    naming.stop();
    int priority = context.directory().priorityOf(talker).orElse(Member.DEFAULT_PRIORITY);
    owner.heard(speaking.name(context.speaker(talker, null, priority)));
  }

  private FloorParticipant.Press pressFor(Talk talk) {
    Talk.Speaker speaker = talk.speaker();
    McpttId user = habits.talkerInFloorRequest() ? speaker.id() : null;
    return new FloorParticipant.Press(
        new FloorMessage.Request(OptionalInt.of(speaker.priority()), user), speaker.preemptive());
  }

  private void establish(RemoteMedia remote) {
    agreed = remote.floorOptions();
    floor =
        new FloorParticipant(
            context.agenda(), agreed.queueing(), invitation.broadcast(), port::send, this);
    port.connect(remote, this);
  }

  private void fail(Refusal refusal) {
    if (!closed) {
      hangUp();
      owner.failed(refusal);
    }
  }

  private FloorParticipant floor() {
    return Objects.requireNonNull(floor);
  }
}
