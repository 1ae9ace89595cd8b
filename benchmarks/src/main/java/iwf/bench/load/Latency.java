package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Report;
import iwf.bench.Run;
import iwf.lmr.api.Codec;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Delays in a busy gateway. Half of the talk paths go from P25 to a phone, and half the other way.
 * Each path brings two call set-ups a second, and one more group has 100 phones that take the
 * floor.
 */
public final class Latency {
  private static final int TARGET_PATHS = 50;
  private static final int SET_UPS_PER_PATH = 2;
  private static final Duration BETWEEN_REQUESTS = Duration.ofMillis(100);

  private record Outcome(Tally speech, Delays grants, int requests, Calls calls) {}

  private final Rig rig;
  private final List<Paths.TalkPath> paths = new ArrayList<>();
  private final List<Group> callGroups;
  private final List<Phones.Phone> crowd;
  private final long cycle;

  private Latency(
      Rig rig, List<Group> talkGroups, List<Group> callGroups, Group crowded, int frames)
      throws Exception {
    this.rig = rig;
    this.callGroups = callGroups;
    this.crowd = rig.join(crowded, Codec.AMR_WB);
    this.cycle = frames * Speech.FRAME + Talk.PAUSE.toNanos();
    Speech toPhone = Speech.of(frames, Codec.IMBE, Codec.AMR_WB);
    Speech toRadio = Speech.of(frames, Codec.AMR_WB, Codec.IMBE);
    for (Group group : talkGroups) {
      Phones.Phone phone = rig.join(group, Codec.AMR_WB).get(0);
      Rfss.Talkgroup radio = rig.connect(group);
      paths.add(
          paths.size() % 2 == 0
              ? new Paths.TalkPath(radio, List.of(phone.ear), toPhone)
              : new Paths.TalkPath(phone, List.of(radio.ear), toRadio));
    }
  }

  public static List<Figure> measure(Run run) throws Exception {
    List<Integer> levels = run.brief() ? List.of(1, 2) : List.of(10, 25, TARGET_PATHS, 75, 100);
    int judged = run.either(TARGET_PATHS, 2);
    List<Group> talkGroups = Group.chats(1, withSpares(Collections.max(levels)), 1, true);
    List<Group> callGroups = Group.prearranged(1000, run.either(200, 10));
    Group crowded = Group.chat(2000, run.either(100, 5), false);
    List<Group> groups =
        Stream.of(talkGroups, callGroups, List.of(crowded)).flatMap(List::stream).toList();
    try (Rig rig = new Rig(run, groups)) {
      Latency latency = new Latency(rig, talkGroups, callGroups, crowded, run.either(200, 25));
      run.progress("warming up");
      latency.load(judged, run.either(7, 1));
      List<Figure> figures = new ArrayList<>();
      Chart chart = new Chart();
      for (int level : levels) {
        run.progress(level + " talk paths");
        double before = Cpu.micros(rig.gateway.handle());
        long began = System.nanoTime();
        Outcome outcome = latency.load(level, run.either(level == judged ? 9 : 2, 1));
        double cores =
            (Cpu.micros(rig.gateway.handle()) - before)
                * 1e3
                / (double) (System.nanoTime() - began);
        Delays delays = outcome.speech().delays;
        chart.add(level, delays);
        if (level == judged) {
          figures.addAll(0, judge(level, outcome));
        }
        figures.add(
            Figure.of("With " + level + " talk paths: p99", delays.millis(0.99), "ms")
                .noting(
                    "%s; %d lost; %s cores"
                        .formatted(delays, outcome.speech().lost(), Report.number(cores))));
      }
      figures.add(rig.jvm.longestPause("Under those loads: the collector's longest pause"));
      Files.writeString(run.folder().resolveSibling("delay.svg"), chart.svg());
      return figures;
    }
  }

  private static List<Figure> judge(int level, Outcome outcome) {
    Delays delays = outcome.speech().delays;
    Delays lateness = outcome.speech().lateness;
    return List.of(
        Figure.of(
                "Packet in to packet out, " + level + " P25 talk paths: p99",
                delays.millis(0.99),
                "ms")
            .atMost(5)
            .noting(delays.toString()),
        Figure.of("Under that load: p99.9", delays.millis(0.999), "ms").atMost(20),
        Figure.of("Under that load: the generator's own lateness, p99", lateness.millis(0.99), "ms")
            .noting("it is part of those"),
        outcome.speech().loss("Under that load: frames lost"),
        outcome.calls().failures("Under that load: calls that failed"),
        Figure.of(
                "Under that load: Floor Request to Floor Granted, p99",
                outcome.grants().millis(0.99),
                "ms")
            .atMost(5)
            .noting(outcome.grants().toString()),
        Figure.of(
                "Under that load: requests not granted",
                outcome.requests() - outcome.grants().count(),
                "")
            .atMost(0));
  }

  /**
   * A path rests for a tenth as long as it talks, so it takes a tenth more to keep so many talking.
   */
  private static int withSpares(int talking) {
    return (talking * 11 + 9) / 10;
  }

  /** Each path talks so many times, and their starts are evenly spread. */
  private Outcome load(int talking, int cycles) throws Exception {
    Reactor reactor = rig.reactor;
    Duration length = Duration.ofNanos((cycles + 1) * cycle);
    int requests = (int) length.dividedBy(BETWEEN_REQUESTS);
    Calls calls = reactor.call(() -> Calls.silent(reactor, rig.phones, callGroups));
    Outcome outcome = new Outcome(new Tally(), new Delays(), requests, calls);
    reactor.finish(
        () -> {
          List<CompletableFuture<Void>> work = new ArrayList<>();
          long start = System.nanoTime() + Talk.PAUSE.toNanos();
          int count = withSpares(talking);
          Random jitter = new Random(1);
          for (int i = 0; i < count * cycles; i++) {
            long time = start + i * cycle / count + jitter.nextLong(Speech.FRAME);
            work.add(paths.get(i % count).talk(reactor, outcome.speech(), time).over);
          }
          reactor.repeat(
              requests,
              start,
              BETWEEN_REQUESTS.toNanos(),
              (index, due) -> takeFloor(index, due, outcome.grants()));
          work.add(
              calls.place((int) (length.toMillis() * SET_UPS_PER_PATH * talking / 1000), length));
          return Reactor.all(work);
        });
    Thread.sleep(2 * Talk.PAUSE.toMillis());
    return reactor.call(() -> outcome);
  }

  /** The other 99 are told that it is taken, and then that it is idle. */
  private void takeFloor(int index, long due, Delays grants) {
    Phones.Phone phone = crowd.get(index % crowd.size());
    phone.keyUp(
        () -> {
          grants.add(System.nanoTime() - due);
          rig.reactor.after(Duration.ofMillis(20), phone::unkey);
        });
  }
}
