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

/**
 * An MCPTT user's leg of a private call: its dialog, its sockets, and the path to the other party.
 */
final class PhoneParty implements Party, DialogEvents {
  /** How speech passes between the phone and the other party. */
  interface Path {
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

  /** It also decides whether the radio is heard. */
  interface RadioPath extends Path, Arbiter {}

  private final McpttId id;
  private final McpttPort port;
  private final Dialog dialog;
  private final boolean weServe;
  private RemoteMedia remote;
  private @Nullable PrivateDialog unanswered;
  private Indicators offered = Indicators.NONE;
  private @Nullable Path path;
  private @Nullable Arbiter arbiter;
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

  McpttPort port() {
    return port;
  }

  RemoteMedia remote() {
    return remote;
  }

  boolean isControlledHere() {
    return weServe;
  }

  boolean isOn(Dialog other) {
    return dialog == other && !closed;
  }

  @Override
  public void join(CallContext context, RadioParty radio, CallTerms terms, Consumer<CallEnd> left) {
    RadioPath toRadio;
    if (terms.isDuplex()) {
      toRadio = new DuplexPath(context, id, port, radio::hear);
    } else if (weServe) {
      toRadio = new ServedPath(context, this, radio, this::leave);
    } else {
      toRadio =
          new ParticipantPath(context, port, remote, !dialog.isServedByPeer(), radio, this::leave);
    }
    arbiter = toRadio;
    join(context, radio, terms, toRadio, left);
  }

  /** Starts to talk with a radio or another phone, and answers if it waits. */
  void join(CallContext context, Party other, CallTerms terms, Path path, Consumer<CallEnd> left) {
    this.left = left;
    this.path = path;
    changes = new PhoneChanges(context.emergency(), id, other, dialog, weServe);
    // In an INVITE, an indicator that is false cancels nothing.
    Indicators standing =
        offered.declared() == Urgency.NORMAL
            ? Indicators.NONE
            : changes.requested(offered).standing();
    port.connect(remote, path.events());
    FloorOptions options =
        path.answer(unanswered == null ? FloorOptions.NONE : remote.floorOptions());
    if (unanswered != null) {
      unanswered.accept(port.describe(options), terms, other.id(), Report.of(standing));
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
      Objects.requireNonNull(arbiter).request(talk);
    }
  }

  @Override
  public void release(Talk talk) {
    if (!closed) {
      Objects.requireNonNull(arbiter).release(talk);
    }
  }

  @Override
  public void otherChanged(Condition before, Condition now) {
    if (!closed) {
      Objects.requireNonNull(changes).otherChanged(before, now);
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
