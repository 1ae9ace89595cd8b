package iwf.bench;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How long a large roster takes to load, from the first load in a new JVM, and what it weighs. */
public final class RosterBenchmark {
  private static final int USERS = 100_000;
  private static final int USERS_PER_GROUP = 20;
  private static final double LIMIT_SECONDS = 3;
  private static final String SETTINGS =
      """
      gateway: {domain: lmr.example.org}
      sip: {listen: "udp://127.0.0.1:5060"}
      media: {address: 127.0.0.1, ports: 20000-20999}
      radios:
        p25:
          adapter: p25-issi
          listen: udp://127.0.0.1:5062
          peer: udp://127.0.0.1:4123
          rfss: f3.001.00001.p25dr
          home: f1.002.00002.p25dr
      users: [{file: users.csv}]
      """;

  private RosterBenchmark() {}

  public static void main(String[] arguments) throws IOException, SettingsException {
    Path folder = Files.createDirectories(Path.of("build", "roster"));
    System.out.println("  users  groups  JVM   seconds  thread's CPU  MB kept");
    double first = measure(write(folder, USERS, false), "cold");
    for (int users : List.of(USERS / 4, USERS / 2, USERS)) {
      measure(write(folder, users, true), "warm");
    }
    if (first >= LIMIT_SECONDS) {
      System.out.println("FAILED: the first load must take less than " + LIMIT_SECONDS + " s.");
      System.exit(1);
    }
  }

  /** Gives the seconds. Where they far exceed the thread's own, the machine was busy. */
  private static double measure(Path file, String jvm) throws SettingsException {
    Providers providers = Providers.builtIn();
    long before = liveBytes();
    long cpuBefore = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    long start = System.nanoTime();
    Settings settings = SettingsFile.read(file, Map.of(), providers);
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpu = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuBefore) / 1e9;
    double megabytes = (liveBytes() - before) / 1e6;
    System.out.printf(
        Locale.ROOT,
        "%7d %7d  %s %8.2f %13.2f %8.0f%n",
        settings.directory().userCount(),
        settings.directory().groups().size(),
        jvm,
        seconds,
        cpu,
        megabytes);
    return seconds;
  }

  private static long liveBytes() {
    // Twice: ZGC frees the pages that one cycle emptied only in the next.
    System.gc();
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** With groups, every user is a member of one. */
  private static Path write(Path folder, int count, boolean withGroups) throws IOException {
    StringBuilder users = new StringBuilder("id,Radio ID,Alias,Agency,Tags\r\n");
    StringBuilder groups = new StringBuilder("Talkgroup,Name,Members");
    for (int i = 0; i < count; i++) {
      users.append("unit" + i + "," + (1_000_000 + i) + ",Unit " + i);
      users.append(",Agency " + i % 200 + ",fire;zone" + i % 50 + "\r\n");
      int group = i / USERS_PER_GROUP + 1;
      groups.append(i % USERS_PER_GROUP == 0 ? "\r\n" + group + ",Group " + group + "," : ";");
      groups.append("unit" + i);
    }
    Files.writeString(folder.resolve("users.csv"), users);
    Files.writeString(folder.resolve("groups.csv"), groups);
    return Files.writeString(
        folder.resolve("gateway.yaml"),
        SETTINGS + (withGroups ? "groups: [{file: groups.csv}]" : ""));
  }
}
