package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.lmr.api.CallTerms;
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

    void close();
  }

  private final McpttId id;
  private final McpttPort port;
  private final Dialog dialog;
  private final boolean weServe;
  private RemoteMedia remote;
  private @Nullable PrivateDialog unanswered;
  private @Nullable Path path;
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
    return party;
  }

  /** One who has answered our call. */
  static PhoneParty answering(McpttId id, McpttPort port, Dialog dialog, RemoteMedia answer) {
    return new PhoneParty(id, port, dialog, answer, true);
  }

  @Override
  public McpttId id() {
    return id;
  }

  boolean isOn(Dialog other) {
    return dialog == other && !closed;
  }

  @Override
  public void join(TalkContext context, RadioParty radio, CallTerms terms, Consumer<CallEnd> left) {
    this.left = left;
    if (terms.isDuplex()) {
      path = new DuplexPath(context, id, port, radio);
    } else if (weServe) {
      path = new ServedPath(context, id, port, remote.floorOptions(), radio, this::leave);
    } else {
      path = new ParticipantPath(context, port, remote, radio, this::leave);
    }
    port.connect(remote, path.events());
    FloorOptions options =
        path.answer(unanswered == null ? FloorOptions.NONE : remote.floorOptions());
    if (unanswered != null) {
      unanswered.accept(port.describe(options), terms, radio.id());
      unanswered = null;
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
