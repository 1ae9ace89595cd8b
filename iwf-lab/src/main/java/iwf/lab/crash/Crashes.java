package iwf.lab.crash;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Kills a busy gateway again and again, and compares what it kept with what it acknowledged. */
@Command(
    name = "scripts/crashes",
    description =
        "Kill a busy gateway on loopback with SIGKILL at random moments. Exit status 0 means that it lost nothing that it had acknowledged.")
public final class Crashes implements Callable<Integer> {
  private static final int MAX_LIFE_MILLIS = 1000;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help message and exit.")
  boolean help;

  @Option(names = "--rounds", description = "Default: ${DEFAULT-VALUE}")
  int rounds = 50;

  @Option(
      names = "--seed",
      description = "Of the moments and the changes. Default: ${DEFAULT-VALUE}")
  long seed = 1;

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description = "Each run makes its own folder in it. Default: ${DEFAULT-VALUE}")
  Path output = Path.of("build", "crashes");

  private final Workload workload = new Workload();
  private int losses;
  private Map<String, String> stored = Map.of();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Crashes()).setExpandAtFiles(false).execute(arguments));
  }

  @Override
  public Integer call()
      throws IOException,
          InterruptedException,
          TimeoutException,
          ExecutionException,
          SettingsException {
    Path folder = Files.createTempDirectory(Files.createDirectories(output), "run");
    Random random = new Random(seed);
    try (Testbed testbed = new Testbed("amr-wb")) {
      String settings = testbed.settingsWithWebSocket() + Workload.roster();
      for (int round = 1; round <= rounds; round++) {
        workAndKill(testbed, start(testbed, folder, settings), random);
        check(folder);
        System.out.printf(
            "Round %d: %d changes acknowledged so far, %d lost%n", round, changes(), losses);
      }
      start(testbed, folder, settings);
    }

    return losses == 0 ? 0 : 1;
  }

  private void lost(String what) {
    losses++;
    System.out.println("LOST: " + what);
  }

  private int changes() {
    return workload.kinds.stream().flatMap(List::stream).mapToInt(Register::changes).sum();
  }

  /** What was stored must be in force again. */
  private GatewayProcess start(Testbed testbed, Path folder, String settings)
      throws IOException, InterruptedException, TimeoutException {
    GatewayProcess gateway = testbed.startGateway(folder, settings);
    gateway.awaitMetric("iwf_alerts_active", countOf("the alert"), Workload.PATIENCE);
    gateway.awaitMetric("iwf_emergencies_active", countOf("the emergency"), Workload.PATIENCE);
    return gateway;
  }

  private double countOf(String kind) {
    return (double) stored.keySet().stream().filter(name -> name.startsWith(kind)).count();
  }

  private void workAndKill(Testbed testbed, GatewayProcess gateway, Random random)
      throws IOException, InterruptedException, TimeoutException, ExecutionException {
    workload.sendFrom(testbed.startMcptt(), testbed.connectWebSocket());
    gateway.awaitMetric("iwf_radio_link_up", 1, Workload.PATIENCE, "system=\"ws\"");
    ExecutorService threads = Executors.newCachedThreadPool();
    CompletableFuture<Void> failure = new CompletableFuture<>();
    List<CompletableFuture<Void>> begun = new ArrayList<>();
    try {
      for (List<Register> kind : workload.kinds) {
        Random choice = new Random(random.nextLong());
        CompletableFuture<Void> first = new CompletableFuture<>();
        begun.add(first);
        threads.execute(() -> keepChanging(kind, choice, first, failure));
      }
      CompletableFuture.anyOf(
              failure, CompletableFuture.allOf(begun.toArray(CompletableFuture[]::new)))
          .get();
      Thread.sleep(random.nextInt(MAX_LIFE_MILLIS));
      if (failure.isDone()) {
        failure.get();
      }
      gateway.kill();
    } finally {
      threads.shutdownNow();
    }
    if (!threads.awaitTermination(Workload.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new TimeoutException("the workload did not stop");
    }
    // Or a request of this round could be repeated to the next.
    testbed.stopMcptt();
    gateway.close();
  }

  private static void keepChanging(
      List<Register> kind,
      Random choice,
      CompletableFuture<Void> first,
      CompletableFuture<Void> failure) {
    try {
      while (!Thread.interrupted()) {
        kind.get(choice.nextInt(kind.size())).change();
        first.complete(null);
      }
    } catch (ExecutionException | InterruptedException | TimeoutException | RuntimeException e) {
      failure.completeExceptionally(e);
    }
  }

  /** Reads a copy, so that the next gateway is the one to recover the original. */
  private void check(Path folder) throws IOException, SettingsException {
    Settings settings =
        SettingsFile.read(folder.resolve("gateway.yaml"), Map.of(), Providers.builtIn());
    Path copy = Files.createTempDirectory(folder, "killed");
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(settings.gateway().state(), "gateway.db*")) {
      for (Path file : files) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    stored = Workload.storedIn(copy, settings);
    for (List<Register> kind : workload.kinds) {
      for (Register register : kind) {
        register.check(stored.getOrDefault(register.name(), Register.NONE)).ifPresent(this::lost);
      }
    }
  }
}
