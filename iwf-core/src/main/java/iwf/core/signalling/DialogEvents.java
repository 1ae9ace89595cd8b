package iwf.core.signalling;

import iwf.core.media.RemoteMedia;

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

  /** The peer withdrew, hung up or vanished. */
  default void ended() {}

  /** In place of {@link #ended}: {@link Dialog#verify} found that the peer has lost the leg. */
  default void forgotten() {
    ended();
  }
}
