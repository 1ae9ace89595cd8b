package iwf.bench;

import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What a gateway costs while nobody talks, with every talkgroup registered and every group of the
 * county's affiliated. A large one and one a tenth of its size run side by side.
 */
final class IdleBenchmark {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** With the seconds until it was ready, and until every group was linked to its systems. */
  private record Started(GatewayProcess gateway, double ready, double linked) {}

  private IdleBenchmark() {}

  /** It watches for two periods of the collector. */
  static List<Figure> measure(Run run) throws Exception {
    int seconds = 120;
    int groups = run.either(5000, 20);
    try (Testbed large = new Testbed("amr-wb");
        Testbed small = new Testbed("amr-wb")) {
      Started big = start(large, run, groups);
      Started tenth = start(small, run, groups / 10);
      run.progress("waiting for the start's transactions to lapse, and its garbage to go");
      Thread.sleep(run.either(75_000, 0));

      run.progress("watching for " + run.either(seconds, 1) + " s");
      Watch cost = new Watch(big.gateway());
      Watch less = new Watch(tenth.gateway());
      for (int second = 0; second < run.either(seconds, 1); second++) {
        Thread.sleep(1000);
        cost.look();
        less.look();
      }
      Files.writeString(run.folder().resolve("gateway.log"), big.gateway().log() + "\n");
      String size = groups + " groups and " + groups * Roster.RADIOS_PER_GROUP + " radios";
      return List.of(
          Figure.of(size + ", idle: resident", cost.resident, "MB")
              .atMost(512)
              .noting("the highest RSS seen"),
          Figure.of(size + ", idle: CPU", cost.percent, "%").atMost(2).noting("of one core"),
          Figure.of(size + ": start to ready", big.ready(), "s")
              .atMost(3)
              .noting("all registered and affiliated at " + Report.number(big.linked()) + " s"),
          Figure.of(
                  size + ": errors and lost links",
                  (double) big.gateway().count("ERROR") + big.gateway().count("p25 is down"),
                  "")
              .atMost(0)
              .noting("in gateway.log"),
          tenfold("resident", cost.resident, less.resident, "MB"),
          tenfold("idle CPU", cost.percent, less.percent, "%"),
          tenfold("CPU to start", cost.cpuBefore, less.cpuBefore, "s"));
    }
  }

  private static Figure tenfold(String measure, double large, double small, String unit) {
    return Figure.of("Ten times the groups: " + measure, large / small, "")
        .atMost(12)
        .noting("from %s to %s %s".formatted(Report.number(small), Report.number(large), unit));
  }

  private static Started start(Testbed testbed, Run run, int groups) throws Exception {
    run.progress("starting with " + groups + " groups");
    Path folder = Files.createDirectories(run.folder().resolve(groups + "-groups"));
    String settings =
        testbed.settings().replace("    probe_interval: 1s\n", "")
            + Roster.writeUsers(folder, groups * Roster.RADIOS_PER_GROUP)
            + Roster.writeGroups(folder, groups);
    McpttSystem county = testbed.startMcptt();
    long began = System.nanoTime();
    GatewayProcess gateway = testbed.startGateway(folder, settings);
    double ready = secondsSince(began);
    for (int talkgroup = 1; talkgroup <= groups; talkgroup++) {
      testbed.p25().awaitRegistration(talkgroup, PATIENCE);
    }
    for (int number = 2; number <= groups; number += 2) {
      county.group("group" + number).affiliated().get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }
    return new Started(gateway, ready, secondsSince(began));
  }

  private static double secondsSince(long time) {
    return (System.nanoTime() - time) / 1e9;
  }

  private static final class Watch {
    private final GatewayProcess gateway;
    private final long began = System.nanoTime();
    private final double cpuBefore;
    private double resident;
    private double percent;

    Watch(GatewayProcess gateway) {
      this.gateway = gateway;
      this.cpuBefore = cpuSeconds();
    }

    void look() throws IOException {
      percent = 100 * (cpuSeconds() - cpuBefore) / secondsSince(began);
      resident = Math.max(resident, residentMegabytes());
    }

    private double residentMegabytes() throws IOException {
      Path status = Path.of("/proc", Long.toString(gateway.handle().pid()), "status");
      String line =
          Files.readAllLines(status).stream()
              .filter(one -> one.startsWith("VmRSS:"))
              .findFirst()
              .orElseThrow();
      return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6;
    }

    private double cpuSeconds() {
      return gateway.cpu().toNanos() / 1e9;
    }
  }
}
