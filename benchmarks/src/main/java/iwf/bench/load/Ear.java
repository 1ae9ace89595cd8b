package iwf.bench.load;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One listener, who knows each frame by its bits. */
final class Ear {
  /** A payload, and when it came. */
  static final class Arrival {
    final byte[] payload;
    final long time;

    Arrival(ByteBuffer payload, long time) {
      this.payload = new byte[payload.remaining()];
      this.time = time;
      payload.get(payload.position(), this.payload);
    }
  }

  private final Deque<Talk> talks = new ArrayDeque<>();
  private @Nullable List<Arrival> tape;
  private int next;
  private long packets;

  void expect(Talk talk) {
    talks.add(talk);
  }

  /** Keeps all that comes from now on, in the list that it gives. */
  List<Arrival> record() {
    tape = new ArrayList<>();
    return tape;
  }

  long packets() {
    return packets;
  }

  void hear(ByteBuffer payload) {
    long now = System.nanoTime();
    packets++;
    if (tape != null) {
      tape.add(new Arrival(payload, now));
    }
    int from = next;
    for (Talk talk : talks) {
      List<ByteBuffer> expected = talk.speech.expected();
      for (int index = from; index < expected.size() && talk.due(index) - now <= 0; index++) {
        if (expected.get(index).equals(payload)) {
          heard(talk, index, now);
          return;
        }
      }
      from = 0;
    }
  }

  private void heard(Talk talk, int index, long time) {
    while (talks.element() != talk) {
      talks.remove();
    }
    next = index + 1;
    talk.heard(index, time);
  }
}
