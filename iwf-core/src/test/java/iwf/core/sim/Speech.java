package iwf.core.sim;

import iwf.core.media.Burst;
import java.util.ArrayList;
import java.util.List;

/** A burst that has a length and a source, and no sound. */
final class Speech implements Burst {
  /** A packet stands for 300 ms, since the core looks at no frame. Its shortest patience is 500. */
  static final int PACKET_MILLIS = 300;

  static final int FRAME_MILLIS = 20;

  /** Null for a tone. */
  final Voice source;

  final List<Runnable> whenOver = new ArrayList<>();

  /** It had the floor, so what came before a denial may still be played. */
  boolean aired;

  /** Its talker was told that nobody hears. */
  boolean denied;

  /** It is the first of a dual floor (TS 24.380 6.3.6), or only its last packets are due. */
  boolean mayOverlap;

  private int length;
  private boolean over;

  Speech(Voice source) {
    this.source = source;
  }

  static Speech tone() {
    Speech tone = new Speech(null);
    tone.length = 100;
    tone.over = true;
    return tone;
  }

  void addPacket() {
    length += PACKET_MILLIS / FRAME_MILLIS;
  }

  boolean isOver() {
    return over;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public void end() {
    over = true;
    whenOver.forEach(Runnable::run);
    whenOver.clear();
  }

  @Override
  public String toString() {
    return source == null ? "a tone" : "speech of " + source;
  }
}
