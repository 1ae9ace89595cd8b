package iwf.core.talk;

import iwf.core.media.Playout;
import iwf.core.media.VoicePort;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What one MCPTT leg is hearing. It holds the talk's floor until the last word has been played. */
public final class Listening {
  private final VoicePort port;
  private final Runnable drained;
  private @Nullable Talk talk;
  private @Nullable Playout playout;

  public Listening(VoicePort port, Runnable drained) {
    this.port = port;
    this.drained = drained;
  }

  public void start(Talk next, int from) {
    stop();
    talk = next;
    next.hold();
    playout =
        port.play(
            next.burst(),
            from,
            () -> {
              stop();
              drained.run();
            });
  }

  public boolean isPlaying() {
    return playout != null;
  }

  /** Gives the first frame that was not played, if something was playing. */
  public OptionalInt stop() {
    if (playout == null || talk == null) {
      return OptionalInt.empty();
    }
    int position = playout.stop();
    talk.letGo();
    playout = null;
    talk = null;
    return OptionalInt.of(position);
  }
}
