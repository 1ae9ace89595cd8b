package iwf.bench.load;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Talk paths through one program, which all talk at once, evenly spread over each frame's time. */
final class Paths {
  /** A talker and its listeners. */
  record TalkPath(Mouth mouth, List<Ear> ears, Speech speech) {
    /** The first talks to the rest. */
    static TalkPath among(List<Phones.Phone> phones, Speech speech) {
      return new TalkPath(
          phones.get(0), phones.stream().skip(1).map(phone -> phone.ear).toList(), speech);
    }

    Talk talk(Reactor reactor, Tally tally, long time) {
      return new Talk(reactor, mouth, ears, speech, tally).at(time);
    }
  }

  /** What the middle of a round took. */
  record Cost(double micros, long packets, double seconds) {
    double perPacket() {
      return micros / (double) packets;
    }

    double perSecond() {
      return micros / seconds;
    }
  }

  private final Reactor reactor;
  private final ProcessHandle carrier;
  private final List<TalkPath> paths;

  Paths(Reactor reactor, ProcessHandle carrier, List<TalkPath> paths) {
    this.reactor = reactor;
    this.carrier = carrier;
    this.paths = paths;
  }

  /** Chat groups of the gateway's, in each of which one phone talks. */
  static Paths through(Rig rig, List<Group> groups, Speech speech) throws Exception {
    List<TalkPath> paths = new ArrayList<>();
    for (Group group : groups) {
      paths.add(TalkPath.among(rig.join(group, speech.codec()), speech));
    }
    return new Paths(rig.reactor, rig.gateway.handle(), paths);
  }

  /** Each talks once. The cost leaves out the first and last tenth, where floors change hands. */
  Cost talk(Tally tally) throws Exception {
    CompletableFuture<Void> over = reactor.call(() -> start(tally));
    long millis = paths.get(0).speech().duration().toMillis();
    Thread.sleep(millis / 10);
    Cost before = sample();
    Thread.sleep(millis * 8 / 10);
    Cost after = sample();
    reactor.await(over);
    Thread.sleep(Talk.PAUSE.toMillis());
    return new Cost(
        after.micros() - before.micros(),
        after.packets() - before.packets(),
        after.seconds() - before.seconds());
  }

  private CompletableFuture<Void> start(Tally tally) {
    long now = System.nanoTime();
    return Reactor.all(
        IntStream.range(0, paths.size())
            .mapToObj(
                i -> paths.get(i).talk(reactor, tally, now + i * Speech.FRAME / paths.size()).over)
            .toList());
  }

  private Cost sample() throws Exception {
    double micros = Cpu.micros(carrier);
    return new Cost(micros, packets(), (double) System.nanoTime() / 1e9);
  }

  long packets() throws Exception {
    return reactor.call(
        () -> paths.stream().flatMap(path -> path.ears().stream()).mapToLong(Ear::packets).sum());
  }

  Ear firstEar() {
    return paths.get(0).ears().get(0);
  }
}
