package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An MCPTT user's leg of a private call: its dialog, its sockets, and the path to the radio. */
final class PhoneParty implements Party, DialogEvents {
  /** How speech passes between the phone and the radio. */
  interface Path extends Arbiter {
    McpttPort.Events events();

    /** Our answer to the phone's offer. */
    FloorOptions answer(FloorOptions offered);

    /** The call is one that we placed. */
    default void placed() {}

    /** The phone's user has declared. Returns whether the floor took that as a request. */
    default boolean upgraded(boolean asksForFloor) {
      return false;
    }

    void close();
  }

  private final McpttId id;
  private final McpttPort port;
  private final Dialog dialog;
  private final boolean weServe;
  private RemoteMedia remote;
  private @Nullable PrivateDialog unanswered;
  private Indicators offered = Indicators.NONE;
  private @Nullable Path path;
  private @Nullable PhoneChanges changes;
  private Consumer<CallEnd> left = why -> {};
  private boolean closed;

  private PhoneParty(
      McpttId id, McpttPort port, Dialog dialog, RemoteMedia remote, boolean weServe) {
    this.id = id;
    this.port = port;
    this.dialog = dialog;
    this.remote = remote;
    this.weServe = weServe;
  }

  /** One who has called. Whichever side is the controlling function runs the floor. */
  static PhoneParty calling(
      PrivateInvitation invitation, McpttPort port, PrivateDialog dialog, RemoteMedia offer) {
    PhoneParty party =
        new PhoneParty(invitation.caller(), port, dialog, offer, !invitation.fromFocus());
    party.unanswered = dialog;
    party.offered = invitation.indicators();
    return party;
  }

  /** One who has answered our call. */
  static PhoneParty answering(McpttId id, McpttPort port, Dialog dialog, RemoteMedia answer) {
    return new PhoneParty(id, port, dialog, answer, !dialog.isServedByPeer());
  }

  @Override
  public McpttId id() {
    return id;
  }

  boolean isOn(Dialog other) {
    return dialog == other && !closed;
  }

  @Override
  public void join(CallContext context, RadioParty radio, CallTerms terms, Consumer<CallEnd> left) {
    this.left = left;
    changes = new PhoneChanges(context.emergency(), id, radio.id(), dialog, weServe);
    // In an INVITE, an indicator that is false cancels nothing.
    Indicators standing =
        offered.declared() == Urgency.NORMAL
            ? Indicators.NONE
            : changes.requested(offered).standing();
    if (terms.isDuplex()) {
      path = new DuplexPath(context, id, port, radio);
    } else if (weServe) {
      path = new ServedPath(context, id, port, remote.floorOptions(), radio, this::leave);
    } else {
      path =
          new ParticipantPath(context, port, remote, !dialog.isServedByPeer(), radio, this::leave);
    }
    port.connect(remote, path.events());
    FloorOptions options =
        path.answer(unanswered == null ? FloorOptions.NONE : remote.floorOptions());
    if (unanswered != null) {
      unanswered.accept(port.describe(options), terms, radio.id(), Report.of(standing));
      unanswered = null;
    } else {
      path.placed();
    }
  }

  @Override
  public void request(Talk talk) {
    if (closed) {
      talk.lose(Loss.NO_CALL);
    } else {
      Objects.requireNonNull(path).request(talk);
    }
  }

  @Override
  public void release(Talk talk) {
    if (!closed) {
      Objects.requireNonNull(path).release(talk);
    }
  }

  @Override
  public void radioChanged(Condition before, Condition now) {
    if (!closed) {
      Objects.requireNonNull(changes).radioChanged(before, now);
    }
  }

  /** Its speech is held in the radio's leg. */
  @Override
  public boolean hasWordsLeft() {
    return false;
  }

  @Override
  public void verify() {
    dialog.verify();
  }

  @Override
  public void hangUp() {
    if (!closed) {
      closed = true;
      if (path != null) {
        path.close();
      }
      port.close();
      dialog.hangUp();
    }
  }

  @Override
  public void mediaChanged(RemoteMedia media) {
    remote = media;
    if (path != null && !closed) {
      port.connect(media, path.events());
    }
  }

  @Override
  public void changeRequested(Change change, Change.Reply reply) {
    if (closed) {
      reply.refuse(Refusal.NO_SUCH_CALL, Indicators.NONE);
      return;
    }
    Verdict verdict = Objects.requireNonNull(changes).requested(change);
    if (verdict.refusal() != null) {
      reply.refuse(verdict.refusal(), verdict.standing());
    } else {
      reply.accept(
          Report.of(verdict.standing()),
          Objects.requireNonNull(path).upgraded(change.asksForFloor()));
    }
  }

  @Override
  public void changeAnswered(@Nullable Refusal refusal) {
    if (!closed) {
      Objects.requireNonNull(changes).answered(refusal);
    }
  }

  @Override
  public void reported(Report report) {
    if (!closed) {
      Objects.requireNonNull(changes).reported(report.indicators());
    }
  }

  @Override
  public void ended() {
    leave(CallEnd.RELEASED);
  }

  private void leave(CallEnd why) {
    if (!closed) {
      hangUp();
      left.accept(why);
    }
  }
}
