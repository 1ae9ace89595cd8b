package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertNull;

import iwf.core.media.Burst;
import iwf.core.media.Playout;
import iwf.core.media.Tone;
import iwf.core.media.VoicePort;
import iwf.core.time.Agenda;
import iwf.lmr.api.VoiceFrame;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A relay whose frames are words. It plays one every 20 ms, as the real one does with a backlog.
 */
abstract class FakeVoice implements VoicePort {
  final Stage rig;
  final List<String> heard = new ArrayList<>();

  /** Playouts drain at this frame, as when a vocoder fails. */
  int failsAt = -1;

  WeakReference<Burst> lastBurst;

  private Words capturing;
  private Play playing;
  private int spoken;

  FakeVoice(Stage rig) {
    this.rig = rig;
  }

  /** The frames that {@link #say} makes: a0, a1 and so on. */
  static List<String> words(String speaker, int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> speaker + i).toList();
  }

  abstract void announceFrame();

  /** Sends frames at the pace of speech, numbering on from the last ones. */
  void say(String speaker, int frames) {
    for (int i = 0; i < frames; i++) {
      frame(speaker);
      rig.pass(20);
    }
  }

  void frame(String speaker) {
    announceFrame();
    String word = speaker + spoken++;
    if (capturing != null) {
      capturing.frames.add(word);
    }
    rig.settle();
  }

  boolean isIdle() {
    return capturing == null && playing == null;
  }

  @Override
  public Burst capture() {
    assertNull(capturing, "the last burst was not ended");
    capturing = new Words();
    lastBurst = new WeakReference<>(capturing);
    return capturing;
  }

  /** Ten frames with the tone's name. */
  public Burst tone(Tone tone) {
    Words burst = new Words();
    burst.frames.addAll(words(tone.name(), 0, 10));
    burst.end();
    return burst;
  }

  @Override
  public Playout play(Burst burst, int from, Runnable drained) {
    assertNull(playing, "two talkers are mixed");
    playing = new Play((Words) burst, from, drained);
    return playing;
  }

  private final class Words implements Burst {
    final List<String> frames = new ArrayList<>();
    boolean ended;

    @Override
    public int length() {
      return frames.size();
    }

    @Override
    public void end() {
      ended = true;
      if (capturing == this) {
        capturing = null;
      }
    }
  }

  private final class Play implements Playout {
    final Agenda.Timer timer = rig.agenda.timer(this::step);
    final Words burst;
    final Runnable drained;
    int cursor;

    Play(Words burst, int from, Runnable drained) {
      this.burst = burst;
      this.cursor = from;
      this.drained = drained;
      timer.start(Duration.ZERO);
    }

    void step() {
      if (cursor < burst.frames.size() && cursor != failsAt) {
        heard.add(burst.frames.get(cursor++));
        timer.start(VoiceFrame.DURATION);
      } else if (burst.ended) {
        stop();
        drained.run();
      } else {
        timer.start(Duration.ofMillis(1));
      }
    }

    @Override
    public int stop() {
      timer.stop();
      if (playing == this) {
        playing = null;
      }
      return cursor;
    }
  }
}
