package iwf.lab.demo;

import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.media.codec.MissingCodecException;
import iwf.media.codec.Vocoders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Starts the real gateway between the simulated systems, and plays the scenes. */
@Command(
    name = "iwf demo",
    description =
        "Play a short exchange between simulated radios and MCPTT phones, through the real gateway, on free loopback ports. Exit status 0 means that every step worked.")
public final class Demo implements Callable<Integer> {
  private static final int MAX_MINUTES = 24 * 60;
  private static final String WELCOME =
      """
      The gateway is running between simulated radios and phones. Open its console:

          %s#token=%s

      Press Listen on Radio Check, turn on the microphone, and hold to talk.
      An analog radio hears you through the gateway, and says it back.

      In another terminal: iwf status '%s'
      It stops at %tR, or with Ctrl-C.""";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help message and exit.")
  boolean help;

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description =
          "For the WAV files, and the gateway's settings and log. Default: ${DEFAULT-VALUE}")
  Path folder = Path.of("demo-output");

  @Option(names = "--short", description = "Play only the first call.")
  boolean brief;

  @Option(
      names = "--serve",
      description = "Keep the lab running with traffic, and print the address of its console.")
  boolean serve;

  @Option(
      names = "--minutes",
      paramLabel = "N",
      description = "With --serve, stop after so long. Default: ${DEFAULT-VALUE}")
  float minutes = 120;

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Demo()).setExpandAtFiles(false).execute(arguments));
  }

  @Override
  public Integer call() throws InterruptedException {
    try {
      Timeline timeline = new Timeline(spec.commandLine().getOut());
      return (serve ? serve(timeline) : run(timeline)) ? 0 : 1;
    } catch (IOException | ExecutionException | TimeoutException | MissingCodecException e) {
      spec.commandLine().getErr().println("iwf: the demonstration failed: " + e);
      return 1;
    }
  }

  private boolean serve(Timeline timeline)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    if (!(minutes > 0 && minutes <= MAX_MINUTES)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "--minutes must be over 0, and at most " + MAX_MINUTES);
    }
    // Apart from the scenes' state, which would then find a visitor's patches and alerts in it.
    Path home = Files.createDirectories(folder.resolve("serve"));
    try (Testbed testbed = new Testbed("amr-wb")) {
      Duration length = Duration.ofSeconds(Math.round(minutes * 60));
      Shift shift =
          new Shift(
              testbed,
              testbed.startMcptt(),
              Vocoders.builtIn(),
              timeline,
              new Verdicts(timeline, home),
              length);
      GatewayProcess gateway =
          testbed.startGateway(home, testbed.settingsWithWebSocket() + Shift.COUNTY);
      timeline.line(
          WELCOME.formatted(
              gateway.console(),
              gateway.token(),
              home.resolve("gateway.yaml"),
              LocalTime.now(ZoneId.systemDefault()).plus(length)));
      shift.play();
      return gateway.terminate() == 0;
    }
  }

  private boolean run(Timeline timeline)
      throws IOException, InterruptedException, ExecutionException, TimeoutException {
    Vocoders vocoders = Vocoders.builtIn();
    Verdicts verdicts = new Verdicts(timeline, Files.createDirectories(folder));
    try (Testbed testbed = new Testbed("amr-wb")) {
      McpttSystem mcptt = testbed.startMcptt();
      mcptt.onEvent(timeline.of("MCPTT"));
      testbed.p25().onEvent(timeline.of("P25"));
      testbed.repeater().onEvent(timeline.of("repeater"));
      var groupCalls = new GroupVoiceScenes(testbed, mcptt, vocoders, timeline, verdicts);
      List<Scenes> parts =
          List.of(
              groupCalls,
              new PrivateCallScenes(testbed, mcptt, vocoders, timeline, verdicts),
              new EmergencyScenes(testbed, mcptt, vocoders, timeline, verdicts));

      timeline.line("The gateway starts between four simulated systems. Times are in seconds.");
      GatewayProcess gateway =
          testbed.startGateway(folder, testbed.settingsWithWebSocket() + Scenes.ROSTER);
      int status;
      try {
        if (brief) {
          groupCalls.playOneExchange();
        } else {
          for (Scenes scenes : parts) {
            scenes.play();
          }
        }
        timeline.heading("The gateway is stopped.");
      } finally {
        status = gateway.terminate();
        Files.writeString(folder.resolve("gateway.log"), gateway.log() + "\n");
      }
      timeline.heading(
          status == 0 ? verdicts.summary() : "The gateway FAILED, with status " + status + ".");
      timeline.line(
          "The recordings, and the gateway's settings and log, are in " + folder.toAbsolutePath());
      return status == 0 && verdicts.allGood();
    }
  }
}
