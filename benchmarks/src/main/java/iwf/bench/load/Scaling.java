package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Report;
import iwf.bench.Run;
import iwf.lmr.api.Codec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What ten times the calls, or the listeners, cost. Memory is the live heap above an idle one's.
 */
public final class Scaling {
  private record Load(Turns cpu, double bytes) {}

  private final Run run;
  private final Rig rig;
  private final Speech speech;
  private final Tally tally = new Tally();

  private Scaling(Run run, Rig rig) {
    this.run = run;
    this.rig = rig;
    this.speech = Speech.of(run.either(100, 25), Codec.AMR_WB, Codec.AMR_WB);
  }

  public static List<Figure> measure(Run run) throws Exception {
    int few = run.either(10, 1);
    List<Group> warming = Group.chats(1, 2 * few, 6, false);
    List<Group> fewCalls = Group.chats(1000, 2 * few, 2, false);
    List<Group> manyCalls = Group.chats(2000, 20 * few, 2, false);
    List<Group> fewListeners = Group.chats(3000, run.either(5, 1), 1 + few, false);
    List<Group> manyListeners = Group.chats(4000, fewListeners.size(), 1 + 10 * few, false);
    List<Group> groups =
        Stream.of(warming, fewCalls, manyCalls, fewListeners, manyListeners)
            .flatMap(List::stream)
            .toList();
    try (Rig rig = new Rig(run, groups)) {
      Scaling scaling = new Scaling(run, rig);
      scaling.load(warming);
      List<Figure> figures = new ArrayList<>();
      figures.addAll(scaling.compare("calls", fewCalls, manyCalls));
      figures.addAll(scaling.compare("listeners", fewListeners, manyListeners));
      figures.add(scaling.tally.loss("In those calls: frames lost"));
      return figures;
    }
  }

  private List<Figure> compare(String what, List<Group> few, List<Group> many) throws Exception {
    Load large = load(many);
    Load small = load(few);
    return List.of(
        large.cpu().over(small.cpu()).figure("Ten times the " + what + ": CPU", "times").atMost(12),
        Figure.of(
                "Ten times the " + what + ": memory",
                small.bytes() > 0 ? large.bytes() / small.bytes() : Double.NaN,
                "times")
            .atMost(12)
            .noting(
                "from %s to %s MB"
                    .formatted(
                        Report.number(small.bytes() / 1e6), Report.number(large.bytes() / 1e6))),
        large
            .cpu()
            .figure(
                "CPU for %d calls of %d phones".formatted(many.size(), many.get(0).members()),
                "cores"));
  }

  /** The calls stay up afterwards, in silence. */
  private Load load(List<Group> groups) throws Exception {
    run.progress(groups.size() + " calls of " + groups.get(0).members() + " phones");
    // Or what SIP remembers of the last load would be taken off this one.
    Thread.sleep(run.brief() ? 0 : Soak.LINGER.toMillis());
    long before = rig.jvm.liveBytes();
    Paths paths = Paths.through(rig, groups, speech);
    for (int round = 0; round < run.either(2, 0); round++) {
      paths.talk(new Tally());
    }
    Turns cpu = new Turns();
    for (int round = 0; round < run.either(3, 1); round++) {
      cpu.add(paths.talk(tally).perSecond() / 1e6);
    }
    return new Load(cpu, (double) (rig.jvm.liveBytes() - before));
  }
}
