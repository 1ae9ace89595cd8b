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

  /** In MB, and in percent of a core. */
  private record Cost(double resident, double proportional, double peak, double cpu) {}

  /** With the seconds until it was ready, and until every group was linked to its systems. */
  private record Started(GatewayProcess gateway, double ready, double linked) {}

  private IdleBenchmark() {}

  static List<Figure> measure(Run run) throws Exception {
    int groups = run.either(5000, 20);
    try (Testbed large = new Testbed("amr-wb");
        Testbed small = new Testbed("amr-wb")) {
      GatewayProcess tenth = start(small, run, groups / 10).gateway();
      Started started = start(large, run, groups);
      GatewayProcess big = started.gateway();

      run.progress("waiting for the start's SIP transactions to lapse");
      Thread.sleep(run.either(35_000, 0));
      run.progress("watching");
      Duration bigBefore = big.cpu();
      Duration tenthBefore = tenth.cpu();
      long from = System.nanoTime();
      Thread.sleep(run.either(20_000, 200));
      Cost cost = costOf(big, big.cpu().minus(bigBefore), from);
      Cost less = costOf(tenth, tenth.cpu().minus(tenthBefore), from);
      double startRatio = (double) bigBefore.toNanos() / tenthBefore.toNanos();
      Files.writeString(run.folder().resolve("gateway.log"), big.log() + "\n");
      checkSound(big);

      String size = groups + " groups and " + groups * Roster.RADIOS_PER_GROUP + " radios";
      return List.of(
          Figure.of(size + ", idle: resident", cost.resident(), "MB")
              .atMost(512)
              .noting(
                  "RSS; PSS %.0f; highest RSS %.0f".formatted(cost.proportional(), cost.peak())),
          Figure.of(size + ", idle: CPU", cost.cpu(), "%").atMost(2).noting("of one core"),
          Figure.of(size + ": start to ready", started.ready(), "s")
              .noting("all registered and affiliated at " + Report.number(started.linked()) + " s"),
          Figure.of("Ten times the groups: resident", cost.resident() / less.resident(), "")
              .atMost(12)
              .noting("from %.0f MB".formatted(less.resident())),
          Figure.of("Ten times the groups: idle CPU", cost.cpu() / less.cpu(), "")
              .atMost(12)
              .noting("from " + Report.number(less.cpu()) + " %"),
          Figure.of("Ten times the groups: CPU to start and settle", startRatio, "")
              .atMost(12)
              .noting("from " + Report.number(tenthBefore.toMillis() / 1e3) + " s"));
    }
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

  private static void checkSound(GatewayProcess gateway) {
    if (gateway.count("ERROR") + gateway.count("p25 is down") > 0) {
      throw new IllegalStateException("the gateway was not idle: see gateway.log");
    }
  }

  private static Cost costOf(GatewayProcess gateway, Duration cpu, long from) throws IOException {
    return new Cost(
        megabytes(gateway, "smaps_rollup", "Rss:"),
        megabytes(gateway, "smaps_rollup", "Pss:"),
        megabytes(gateway, "status", "VmHWM:"),
        100 * (cpu.toNanos() / 1e9) / secondsSince(from));
  }

  private static double megabytes(GatewayProcess gateway, String file, String key)
      throws IOException {
    Path path = Path.of("/proc", Long.toString(gateway.handle().pid()), file);
    String line =
        Files.readAllLines(path).stream()
            .filter(one -> one.startsWith(key))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6;
  }

  private static double secondsSince(long time) {
    return (System.nanoTime() - time) / 1e9;
  }
}
