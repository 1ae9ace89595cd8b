package iwf.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code iwf init}. */
@Command(
    name = "init",
    description = "Write a short settings file that works, and its schema. Overwrites nothing.")
final class InitCommand implements Callable<Integer> {
  private static final String SCHEMA = "gateway.schema.json";

  @Parameters(paramLabel = "FILE", arity = "0..1", description = "Default: ${DEFAULT-VALUE}")
  Path file = Path.of("gateway.yaml");

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    PrintWriter errors = spec.commandLine().getErr();
    Path schema = file.toAbsolutePath().resolveSibling(SCHEMA);
    try (InputStream template =
        Objects.requireNonNull(getClass().getResourceAsStream("first.yaml"))) {
      Path folder = Objects.requireNonNull(schema.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.write(file, template.readAllBytes(), StandardOpenOption.CREATE_NEW);
      if (!Files.exists(schema, LinkOption.NOFOLLOW_LINKS)) {
        Files.writeString(
            schema, SchemaCommand.schema(file, errors) + "\n", StandardOpenOption.CREATE_NEW);
      }
    } catch (FileAlreadyExistsException e) {
      errors.println("iwf: " + e.getFile() + " exists, and is left as it is. Name a new file.");
      return ExitCode.USAGE;
    } catch (IOException e) {
      String cause =
          e instanceof AccessDeniedException ? "this user may not write there" : e.getMessage();
      errors.println("iwf: cannot write " + file + ": " + cause + ".");
      return ExitCode.SOFTWARE;
    }
    spec.commandLine()
        .getOut()
        .println(
            "Wrote " + file + ". Put in your addresses, then use iwf check and iwf run on it.");
    return ExitCode.OK;
  }
}
