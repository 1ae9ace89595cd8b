package iwf.bench;

import iwf.bench.load.AddedDelay;
import iwf.bench.load.Latency;
import iwf.bench.load.Relaying;
import iwf.bench.load.Scaling;
import iwf.bench.load.SettingUp;
import iwf.bench.load.Soak;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks that are named, or else all but the long ones. */
public final class Benchmarks {
  private Benchmarks() {}

  private static Map<String, Benchmark> all() {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    // Those of one part of the gateway, or of an idle one.
    all.put("micro", MicroBenchmarks::measure);
    all.put("roster", RosterBenchmark::measure);
    all.put("start", StartBenchmark::measure);
    all.put("alerts", AlertBenchmark::measure);
    all.put("idle", IdleBenchmark::measure);

    // Those under load.
    all.put("relay", run -> Relaying.relay(run, 100));
    all.put("busy-relay", run -> Relaying.relay(run, 500));
    all.put("transcode", Relaying::transcode);
    all.put("set-up", SettingUp::measure);
    all.put("latency", Latency::measure);
    all.put("delay", AddedDelay::measure);
    all.put("scale", Scaling::measure);
    all.put("soak", Soak::measure);
    all.put("quick-soak", Soak::measureQuickly);
    all.put("leaks", Soak::measureParanoid);

    return all;
  }

  /** The arguments are the launcher, an empty folder for the results, and then the user's. */
  public static void main(String[] arguments) throws IOException {
    Path launcher = Path.of(arguments[0]);
    Path results = Path.of(arguments[1]);
    System.setProperty("iwf.launcher", launcher.toString());
    List<String> names = new ArrayList<>(List.of(arguments).subList(2, arguments.length));
    boolean brief = names.remove("--brief");
    Map<String, Benchmark> all = all();
    if (names.isEmpty()) {
      names.addAll(all.keySet());
      names.removeAll(List.of("soak", "quick-soak"));
      if (!brief) {
        names.remove("leaks");
      } else {
        names.remove("busy-relay");
      }
    }

    if (!all.keySet().containsAll(names)) {
      System.err.println("usage: scripts/benchmark [--brief] [NAME...], from " + all.keySet());
      System.exit(2);
    }
    Report report = new Report();
    long began = System.nanoTime();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
      System.out.printf("[%d/%d] %s, at %d s%n", i + 1, names.size(), name, seconds);
      Run run = new Run(brief, Files.createDirectories(results.resolve(name)), launcher);
      try {
        report.add(name, all.getOrDefault(name, unknown -> List.of()).measure(run));
      } catch (Exception failure) {
        failure.printStackTrace(System.err);
        report.fail(name, failure);
      }
      report.save(results.resolve("results.json"), brief);
    }
    System.out.print("\n" + report.table(!brief));
    System.out.println("\nThe results and the logs are in " + results);
    System.exit(report.failed() ? 1 : 0);
  }
}
