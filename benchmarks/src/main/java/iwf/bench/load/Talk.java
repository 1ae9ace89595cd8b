package iwf.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One transmission, in real time. */
final class Talk {
  /** A frame that has not come this long after the last was sent is lost, as is a late grant. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Between two on one group, for the floor to be free again. */
  static final Duration PAUSE = Duration.ofMillis(400);

  final Speech speech;
  final Tally tally;

  /** Completes once the talker has let go and every listener has the last frame, or never will. */
  final CompletableFuture<Void> over = new CompletableFuture<>();

  private final Reactor reactor;
  private final Mouth mouth;
  private final List<Ear> ears;
  private int listening;
  private long began;

  Talk(Reactor reactor, Mouth mouth, List<Ear> ears, Speech speech, Tally tally) {
    this.reactor = reactor;
    this.mouth = mouth;
    this.ears = ears;
    this.speech = speech;
    this.tally = tally;
    this.listening = ears.size();
  }

  /** Keys up at this time. Frames follow the grant, a whole number of frames after this time. */
  Talk at(long time) {
    for (int index = 0; index < speech.length() * ears.size(); index++) {
      tally.expect(index % speech.length(), speech.length());
    }
    reactor.at(time, () -> mouth.keyUp(() -> speak(time)));
    reactor.at(time + speech.duration().plus(PATIENCE).toNanos(), () -> over.complete(null));
    return this;
  }

  private void speak(long keyed) {
    began = keyed + ((System.nanoTime() - keyed) / Speech.FRAME + 1) * Speech.FRAME;
    ears.forEach(ear -> ear.expect(this));
    reactor.repeat(
        speech.length(),
        began,
        Speech.FRAME,
        (index, due) -> {
          tally.lateness.add(System.nanoTime() - due);
          mouth.send(speech, index);
          if (index == speech.length() - 1) {
            mouth.unkey();
          }
        });
  }

  long due(int index) {
    return began + index * Speech.FRAME;
  }

  void heard(int index, long time) {
    tally.arrived(index, speech.length(), time - due(index));
    if (index == speech.length() - 1 && --listening == 0) {
      over.complete(null);
    }
  }
}
