package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.media.Burst;
import iwf.core.media.Playout;
import iwf.core.media.VoicePort;

/** The media relay of one leg. */
abstract class Voice implements VoicePort {
  final World world;
  final Loop loop;

  /** The latest burst, which may be over. */
  Speech captured;

  boolean closed;
  private Play play;

  Voice(Loop loop) {
    this.world = loop.world;
    this.loop = loop;
    loop.voices.add(this);
  }

  /** Checks what must hold between events. */
  abstract void inspect();

  /** The user at the far end of a private call's leg. */
  abstract McpttId user();

  /** Whether the far end has been told that it may talk, and nothing since. */
  boolean holdsGrant() {
    return false;
  }

  void heardToTheEnd(Speech speech) {}

  Speech playing() {
    return play == null ? null : play.speech;
  }

  boolean isCapturing() {
    return captured != null && !captured.isOver();
  }

  boolean isIdle() {
    return play == null && !isCapturing();
  }

  boolean isSpent() {
    return closed && isIdle();
  }

  void storePacket() {
    if (isCapturing()) {
      captured.addPacket();
      world.check(
          !captured.denied, Invariant.SILENT_AFTER_DENIAL, this, "is recorded after a denial");
    }
  }

  @Override
  public Burst capture() {
    world.check(!isCapturing(), Invariant.NOTHING_LEFT, this, "has a burst that was never ended");
    captured = new Speech(this);
    return captured;
  }

  @Override
  public Playout play(Burst burst, int from, Runnable drained) {
    Speech speech = (Speech) burst;
    world.note(this, "plays", speech);
    world.check(play == null, Invariant.ONE_TALKER, this, "mixes two talkers");
    world.check(speech.source != this, Invariant.RIGHT_AUDIENCE, this, "hears itself");
    world.check(
        speech.aired || !speech.denied, Invariant.SILENT_AFTER_DENIAL, this, "plays denied speech");
    speech.aired = true;
    play = new Play(speech, from, drained);
    return play;
  }

  private final class Play implements Playout {
    private final Speech speech;
    private final int from;
    private final long start = world.now();

    Play(Speech speech, int from, Runnable drained) {
      this.speech = speech;
      this.from = from;
      if (speech.isOver()) {
        drain(drained);
      } else {
        speech.whenOver.add(() -> drain(drained));
      }
    }

    private void drain(Runnable drained) {
      long end = start + (long) (speech.length() - from) * Speech.FRAME_MILLIS;
      Runnable finish =
          () -> {
            if (play == this) {
              stop();
              drained.run();
            }
          };
      world.after(Math.max(end - world.now(), 0) + Speech.FRAME_MILLIS, () -> loop.run(finish));
    }

    @Override
    public int stop() {
      int position =
          (int) Math.min(speech.length(), from + (world.now() - start) / Speech.FRAME_MILLIS);
      if (play == this) {
        play = null;
        if (position == speech.length()) {
          heardToTheEnd(speech);
        }
      }
      return position;
    }
  }
}
