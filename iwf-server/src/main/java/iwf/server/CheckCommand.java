package iwf.server;

import iwf.config.Fault;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.security.KeyException;
import iwf.server.plugins.Plugins;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code iwf check}. */
@Command(
    name = "check",
    description = "Check a settings file and its rosters, and list every fault. Opens no socket.")
final class CheckCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Parameters(paramLabel = "FILE", description = "The settings file.")
  Path file;

  @Option(names = "--json", description = "Print what was understood, or the faults, as JSON.")
  boolean json;

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Plugins plugins = new Plugins(file, this::warn);
    if (!json) {
      plugins.descriptions().forEach(line -> out.println("Plugin: " + line));
    }
    try {
      Settings settings = SettingsFile.read(file, System.getenv(), plugins.providers());
      settings.warnings().forEach(this::warn);
      settings.keys().verify(Instant.now());
      if (json) {
        CheckReport.printUnderstood(settings, out);
      } else {
        out.println(file + " is good.");
        Summary.of(settings).forEach(out::println);
      }
      return ExitCode.OK;
    } catch (SettingsException e) {
      return refuse(e.faults());
    } catch (KeyException e) {
      return refuse(
          List.of(new Fault(file, 1, "in keys, " + e.getMessage(), "ask the KMS for it again")));
    }
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("warning: " + warning);
  }

  private int refuse(List<Fault> faults) {
    faults.forEach(spec.commandLine().getErr()::println);
    if (json) {
      CheckReport.printFaults(faults, spec.commandLine().getOut());
    }
    return ExitCode.USAGE;
  }
}
