package iwf.bench;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lab.gateway.GatewayProcess;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** How long a large roster takes to load in a new JVM that has the gateway's options. */
public final class RosterBenchmark {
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
      """;

  private RosterBenchmark() {}

  static List<Figure> measure(Run run) throws IOException, InterruptedException {
    int users = run.either(100_000, 100);
    Path file =
        Files.writeString(
            run.folder().resolve("gateway.yaml"),
            SETTINGS + Roster.writeUsers(run.folder(), users));
    List<String> command = GatewayProcess.java(RosterBenchmark.class);
    command.addAll(List.of(file.toString(), Integer.toString(users)));
    List<Double> seconds = new ArrayList<>();
    for (int i = 0; i < run.either(3, 1); i++) {
      Process loader =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String nanos = new String(loader.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (loader.waitFor() != 0) {
        throw new IOException("the roster did not load");
      }
      seconds.add(Long.parseLong(nanos.strip()) / 1e9);
    }
    return List.of(
        Figure.of("Loading " + users + " users from CSV", Collections.max(seconds), "s")
            .atMost(3)
            .noting(
                "slowest of %d; fastest %s"
                    .formatted(seconds.size(), Report.number(Collections.min(seconds)))));
  }

  /** Takes the settings and the number of users in them, and prints the nanoseconds. */
  public static void main(String[] arguments) throws SettingsException {
    Providers providers = Providers.builtIn();
    long began = System.nanoTime();
    Settings settings = SettingsFile.read(Path.of(arguments[0]), Map.of(), providers);
    long took = System.nanoTime() - began;
    if (settings.directory().userCount() != Integer.parseInt(arguments[1])) {
      throw new IllegalStateException(settings.directory().userCount() + " users were read");
    }
    System.out.println(took);
  }
}
