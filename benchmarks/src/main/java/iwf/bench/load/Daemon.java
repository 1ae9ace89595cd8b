package iwf.bench.load;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program that the gateway is compared with. It ends with this process at the latest. */
final class Daemon implements AutoCloseable {
  private final Process process;
  private final Thread reaper = new Thread(this::stop);

  Daemon(ProcessBuilder command, Path log) throws IOException {
    this.process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Where {@code scripts/benchmark} has unpacked a package. */
  static Path unpacked(String variable) {
    return Path.of(requireNonNull(System.getenv(variable), variable + " is not set"));
  }

  /** The folder under its {@code usr/lib} that has a file whose name starts so. */
  static Path folderOf(Path root, String name) throws IOException {
    try (Stream<Path> files = Files.walk(root.resolve("usr/lib"), 4)) {
      return requireNonNull(
          files
              .filter(file -> file.getFileName().toString().startsWith(name))
              .findFirst()
              .orElseThrow(() -> new IOException(root + " has no " + name))
              .getParent());
    }
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  private void stop() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    stop();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }
}
