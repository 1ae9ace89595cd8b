package iwf.server;

import ch.qos.logback.classic.LoggerContext;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.media.codec.MissingCodecException;
import iwf.server.operate.Operations;
import iwf.server.plugins.Plugins;
import iwf.server.terminal.CallsCommand;
import iwf.server.terminal.StatusCommand;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command line. */
@Command(
    name = "iwf",
    description = "A gateway between land mobile radio and MCPTT (3GPP TS 29.379).",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      InitCommand.class,
      CheckCommand.class,
      StatusCommand.class,
      CallsCommand.class,
      SchemaCommand.class,
      KeysCommand.class
    },
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:It worked.",
      "1:The gateway could not start.",
      "2:The command line or the settings file has faults."
    })
public final class Main {
  private static final int CANNOT_START = 1;
  private static final int BAD_INPUT = 2;

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    // A settings file may be named @site.yaml.
    return new CommandLine(new Main()).setExpandAtFiles(false);
  }

  @Command(
      description =
          "Run the gateway in the foreground, until SIGTERM or Ctrl-C. SIGHUP reloads FILE.")
  int run(@Parameters(paramLabel = "FILE", description = "The settings file.") Path file)
      throws InterruptedException {
    WarmUp.begin();
    Operations.Source source = sourceOf(file);
    Settings settings = read(source);
    if (settings == null) {
      return BAD_INPUT;
    }
    Lifetime gateway = new Lifetime(settings, source);
    HangUp.onSignal(gateway::reload);
    AtomicInteger status = new AtomicInteger();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> shutDown(gateway, status), "shutdown"));
    try {
      gateway.run();
    } catch (IOException | MissingCodecException e) {
      error("iwf: cannot start: " + e.getMessage());
      status.set(CANNOT_START);
      return CANNOT_START;
    } catch (RuntimeException | Error e) {
      status.set(CANNOT_START);
      throw e;
    }

    return 0;
  }

  /** Halting sets the status: the JVM would report an orderly stop on SIGTERM as a failure. */
  private static void shutDown(Lifetime gateway, AtomicInteger status) {
    gateway.end();
    ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
    Runtime.getRuntime().halt(status.get());
  }

  /** Here for the help text: the launcher sends this command to the lab. */
  @Command(description = "Play a short exchange between a simulated P25 system and MCPTT system.")
  int demo() {
    error("iwf: start the demonstration through the launcher: ./iwf demo");
    return BAD_INPUT;
  }

  /** As for {@link #demo}. */
  @Command(
      description = "Make later starts faster. Run it again after an update of iwf or of Java.")
  int prepare() {
    error("iwf: prepare through the launcher: ./iwf prepare");
    return BAD_INPUT;
  }

  /** Plugins are found once: a reload cannot replace their classes. */
  private Operations.Source sourceOf(Path file) {
    Plugins plugins = new Plugins(file, warning -> error("warning: " + warning));
    plugins.descriptions().forEach(line -> spec.commandLine().getOut().println("Plugin: " + line));
    return () -> SettingsFile.read(file, System.getenv(), plugins.providers());
  }

  private @Nullable Settings read(Operations.Source source) {
    try {
      Settings settings = source.read();
      settings.warnings().forEach(warning -> error("warning: " + warning));
      return settings;
    } catch (SettingsException e) {
      e.faults().forEach(fault -> error(fault.toString()));
      return null;
    }
  }

  private void error(String message) {
    spec.commandLine().getErr().println(message);
  }

  /** The build writes the version into a resource. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (var in = Objects.requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
        return new String[] {
          "iwf " + new String(in.readAllBytes(), StandardCharsets.UTF_8).strip()
        };
      }
    }
  }
}
