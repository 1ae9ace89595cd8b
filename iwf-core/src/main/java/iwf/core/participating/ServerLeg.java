package iwf.core.participating;

import iwf.core.directory.McpttId;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.talk.GroupContext;
import iwf.core.talk.RemoteFloor;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Our leg of a call that an MCPTT system controls: its dialog, its sockets and its floor. */
final class ServerLeg implements DialogEvents {
  /** The group that the leg serves. */
  interface Owner extends RemoteFloor.Owner {
    /** Our invitation was accepted. The owner then calls {@link #openFloor}. */
    void answered(ServerLeg leg);

    /** Our invitation failed. The leg is closed. */
    void failed(Refusal refusal);

    /** The established leg is of no more use. */
    void lost(CallEnd why);

    void pursue();

    @Override
    default void serverSilent() {
      lost(CallEnd.NO_ANSWER);
    }
  }

  /** How long the server may keep our invitation waiting. */
  static final Duration ANSWER_LIMIT = Duration.ofSeconds(30);

  private final GroupContext context;
  private final ServerHabits habits;
  private final McpttPort port;
  private final Invitation invitation;
  private final Owner owner;
  private final RemoteCondition condition;

  private final Agenda.Timer unanswered;
  private @Nullable Dialog dialog;
  private @Nullable RemoteFloor floor;
  private @Nullable Talk implicit;

  private boolean closed;

  ServerLeg(
      GroupContext context,
      ServerHabits habits,
      McpttPort port,
      Invitation invitation,
      Owner owner,
      RemoteCondition condition) {
    this.condition = condition;
    this.context = context;
    this.habits = habits;
    this.port = port;
    this.invitation = invitation;
    this.owner = owner;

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
        FloorOptions.offer(true, priority, talk != null, talk != null, context.random());
    unanswered.start(ANSWER_LIMIT);
    dialog = context.signalling().invite(invitation, port.describe(options), this);
    context.journal().trace().calling(dialog, invitation.caller(), invitation.invitee());
  }

  void accept(RemoteMedia offer, Dialog.Incoming incoming) {
    dialog = incoming;
    FloorOptions options = offer.floorOptions().echoed(context.random());
    establish(offer);
    incoming.accept(
        new Acceptance(port.describe(options), null, Acceptance.Remark.NONE, Report.NONE));
  }

  /**
   * Settles the implicit request of a call that we placed.
   *
   * @param talk what wants the floor now, which need not be what the call was placed for
   */
  void openFloor(@Nullable Talk talk) {
    floor().open(implicit, talk);
    implicit = null;
  }

  void press(Talk talk) {
    floor().press(talk);
  }

  void release() {
    floor().release();
  }

  void change(Change change) {
    Objects.requireNonNull(dialog).change(change);
  }

  void verify() {
    Objects.requireNonNull(dialog).verify();
  }

  /** Gives the first frame that was not sent, if a radio was being heard. */
  OptionalInt hangUp() {
    closed = true;
    unanswered.stop();
    OptionalInt unsent = floor == null ? OptionalInt.empty() : floor.close();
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
    if (!closed && floor != null) {
      port.connect(media, floor);
    }
  }

  /** The controlling function's word is not ours to refuse. */
  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    reply.accept(Report.NONE, false);
    if (!closed) {
      condition.told(change.user(), change.indicators());
    }
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    if (!closed) {
      boolean upgrading = condition.isUpgrading();
      condition.answered(refusal);
      if (upgrading) {
        floor().pressAgain();
      }
      owner.pursue();
    }
  }

  @Override
  public void reported(Report report) {
    if (!closed) {
      condition.corrected(report.indicators());
      if (!report.absent().isEmpty()) {
        context.journal().absent(caller(), report.absent());
      }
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

  private void establish(RemoteMedia remote) {
    floor =
        new RemoteFloor(
            context, port, remote, invitation.broadcast(), habits.talkerInFloorRequest(), owner);
  }

  private void fail(Refusal refusal) {
    if (!closed) {
      hangUp();
      owner.failed(refusal);
    }
  }

  private RemoteFloor floor() {
    return Objects.requireNonNull(floor);
  }
}
