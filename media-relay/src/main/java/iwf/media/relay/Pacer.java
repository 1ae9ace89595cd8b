package iwf.media.relay;

import iwf.lmr.api.VoiceFrame;
import java.time.Duration;

/**
 * Says when the next frame may leave. A frame that is on time never waits. Bunched or held frames
 * leave a little faster than speech, until the far end has as much in hand as a jitter buffer holds
 * with ease; from then on they leave at the pace of speech.
 */
final class Pacer {
  private static final long FRAME = VoiceFrame.DURATION.toNanos();
  private static final long SPACING = Duration.ofMillis(16).toNanos();
  private static final long LEAD = Duration.ofMillis(80).toNanos();

  /** Frames that come closer together than this came in one packet, or out of one queue. */
  private static final long BUNCH = Duration.ofMillis(3).toNanos();

  private long lastSent;
  private long earliest;
  private long heardUntil;

  Pacer(long now) {
    lastSent = now;
    earliest = now;
    heardUntil = now;
  }

  long lastSent() {
    return lastSent;
  }

  long earliest() {
    return earliest;
  }

  /** When the far end will have played all that was sent. */
  long heardUntil() {
    return heardUntil;
  }

  /** A frame has come with none ahead of it. It does not wait because the last one was late. */
  void arrived(long now) {
    if (now - lastSent >= BUNCH) {
      earliest = heardUntil - LEAD;
    }
  }

  void sent(long now) {
    lastSent = now;
    heardUntil = later(heardUntil, now) + FRAME;
    earliest = later(now + SPACING, heardUntil - LEAD);
  }

  private static long later(long one, long other) {
    return one - other > 0 ? one : other;
  }
}
