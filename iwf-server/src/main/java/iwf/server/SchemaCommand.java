package iwf.server;

import io.vertx.core.json.JsonObject;
import iwf.config.SettingsSchema;
import iwf.server.plugins.Plugins;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code iwf schema}. */
@Command(name = "schema", description = "Print a JSON Schema of the settings, for an editor.")
final class SchemaCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A settings file. The keys of the plugins beside it are included.")
  Path file = Path.of("gateway.yaml");

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    spec.commandLine().getOut().println(schema(file, spec.commandLine().getErr()));
    return 0;
  }

  static String schema(Path settingsFile, PrintWriter warnings) throws IOException {
    Plugins plugins = new Plugins(settingsFile, warning -> warnings.println("warning: " + warning));
    Path docs = Path.of(System.getProperty(Plugins.HOME, "."), "docs");
    return new JsonObject(SettingsSchema.of(plugins.providers(), docs)).encodePrettily();
  }
}
