package iwf.lmr.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the independent programs that judge our formats. */
public final class Programs {
  private Programs() {}

  /** Runs a command in a folder, and returns its standard output. */
  public static byte[] run(Path folder, String... command)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "stdout", "");
    Path err = Files.createTempFile(folder, "stderr", "");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertEquals(0, process.waitFor(), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllBytes(out);
  }

  /** The same, for a command whose arguments hold no spaces. */
  public static byte[] runLine(Path folder, String line) throws IOException, InterruptedException {
    return run(folder, line.split(" ", -1));
  }
}
