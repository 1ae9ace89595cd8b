package iwf.media.relay;

import iwf.core.media.Burst;
import iwf.lmr.api.VoiceFrame;
import org.jspecify.annotations.Nullable;

/** Where one leg's frames come in, to be kept if the core has opened a burst for them. */
public final class Inlet {
  private final RelayContext context;
  private final boolean radio;
  private final double gain;
  private final Runnable boundary;
  private @Nullable Recording recording;

  /**
   * Makes one that keeps nothing yet.
   *
   * @param gain in decibels
   * @param boundary runs before a burst begins or ends, to add the frames that are still waiting
   */
  public Inlet(RelayContext context, boolean radio, double gain, Runnable boundary) {
    this.context = context;
    this.radio = radio;
    this.gain = gain;
    this.boundary = boundary;
  }

  public Burst capture() {
    if (recording != null) {
      recording.end();
    } else {
      boundary.run();
    }
    recording = new Recording(context, radio, gain, this::detach);
    return recording;
  }

  public boolean isCapturing() {
    return recording != null;
  }

  public void add(VoiceFrame frame) {
    if (recording != null) {
      recording.add(frame);
    } else if (!Recording.isAbsent(frame)) {
      context.dropped().accept("no-floor");
    }
  }

  private void detach() {
    boundary.run();
    recording = null;
  }
}
