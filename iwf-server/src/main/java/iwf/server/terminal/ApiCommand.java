package iwf.server.terminal;

import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.security.Secret;
import iwf.server.plugins.Plugins;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command that asks a running gateway, on this machine or another. */
abstract class ApiCommand implements Callable<Integer> {
  static final int NO_ANSWER = 1;
  static final int BAD_INPUT = 2;
  private static final String TOKEN = "IWF_TOKEN";

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The settings file that the gateway runs from.")
  @Nullable Path file;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "Instead of FILE: where the gateway serves HTTP. The token is read from " + TOKEN + ".")
  @Nullable URI url;

  @Option(names = "--json", description = "Print the API's answer as it is.")
  boolean json;

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  CommandSpec spec;

  /** Gives the exit status. */
  abstract int ask(ApiClient gateway, PrintWriter out) throws IOException, InterruptedException;

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter errors = spec.commandLine().getErr();
    try {
      return ask(connect(), spec.commandLine().getOut());
    } catch (SettingsException e) {
      e.faults().forEach(errors::println);
      return BAD_INPUT;
    } catch (IOException e) {
      errors.println("iwf: " + Table.plain(String.valueOf(e.getMessage())));
      return NO_ANSWER;
    }
  }

  private ApiClient connect() throws IOException, SettingsException {
    if (file != null && url == null) {
      return ApiClient.of(
          SettingsFile.read(file, System.getenv(), new Plugins(file, warning -> {}).providers()));
    } else if (file != null || url == null) {
      throw misuse("Give either the settings FILE or --url.");
    }
    String token = System.getenv(TOKEN);
    if (url.getHost() == null
        || !List.of("http", "https").contains(String.valueOf(url.getScheme()))) {
      throw misuse("Write --url like https://gateway.example.org:8443");
    } else if (token == null) {
      throw misuse("--url needs a token in the environment variable " + TOKEN + ".");
    }
    return new ApiClient(url, new Secret(token.strip()), null);
  }

  ParameterException misuse(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
