package iwf.core.signalling;

import iwf.core.media.RemoteMedia;
import org.jspecify.annotations.Nullable;

/** What the peer does on one leg. Nothing follows {@link #refused} or {@link #ended}. */
public interface DialogEvents {
  /** For a leg that was refused at once. */
  DialogEvents IGNORED = new DialogEvents() {};

  /** Our invitation was accepted. */
  default void accepted(RemoteMedia answer) {}

  /** Our invitation failed. */
  default void refused(Refusal refusal) {}

  /** The peer changed its address or format. Signalling has already answered it. */
  default void mediaChanged(RemoteMedia media) {}

  /** A non-controlling function says that it waits for {@code <required>} members. */
  default void awaitsRequired() {}

  /** The peer upgrades the call, or cancels its urgency. A change of media comes separately. */
  default void changeRequested(Change change, Change.Reply reply) {
    reply.refuse(Refusal.NO_SUCH_CALL, Indicators.NONE);
  }

  /**
   * The peer's answer to {@link Dialog#change}.
   *
   * @param refusal null if it accepted
   */
  default void changeAnswered(@Nullable Refusal refusal) {}

  default void reported(Report report) {}

  /** The peer withdrew, hung up or vanished. */
  default void ended() {}

  /** In place of {@link #ended}: {@link Dialog#verify} found that the peer has lost the leg. */
  default void forgotten() {
    ended();
  }
}
