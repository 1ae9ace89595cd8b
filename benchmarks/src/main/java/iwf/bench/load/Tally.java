package iwf.bench.load;

import iwf.bench.Figure;
import java.util.stream.IntStream;

/** What became of some transmissions' frames. */
final class Tally {
  /** The start and the end of a transmission are so many frames: about a word. */
  private static final int EDGE = 10;

  /** From when each frame was due to be sent, so the generator's own lateness counts too. */
  final Delays delays = new Delays();

  final Delays lateness = new Delays();
  private final int[] missing = new int[3];

  void expect(int index, int length) {
    missing[part(index, length)]++;
  }

  void arrived(int index, int length, long delay) {
    missing[part(index, length)]--;
    delays.add(delay);
  }

  private static int part(int index, int length) {
    return index < EDGE ? 0 : index < length - EDGE ? 1 : 2;
  }

  int lost() {
    return IntStream.of(missing).sum();
  }

  /** Throws if no speech arrived at all, since nothing was then measured. */
  Figure loss(String measure) {
    if (delays.count() == 0) {
      throw new IllegalStateException(measure + ": none of " + lost() + " arrived");
    }
    return Figure.of(measure, lost(), "")
        .atMost(0)
        .noting(
            "start %d, middle %d, end %d; of %d"
                .formatted(missing[0], missing[1], missing[2], lost() + delays.count()));
  }
}
