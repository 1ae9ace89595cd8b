package iwf.lmr.testkit;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Captures made by other people's software. They are not part of this project. */
public final class Samples {
  private Samples() {}

  /**
   * A file in the folder named by {@code IWF_SAMPLES}, or else in {@code ../shared/samples} beside
   * the checkout. Without that folder the calling test is skipped, except in CI, where it fails.
   */
  public static Path path(String name) {
    String set = System.getenv("IWF_SAMPLES");
    Path folder =
        set != null
            ? Path.of(set)
            : Path.of(System.getProperty("iwf.root", ".")).resolve("../shared/samples");
    if (!Files.isDirectory(folder)) {
      String reason = "needs the third-party captures, which are not in " + folder.normalize();
      if ("true".equals(System.getenv("CI"))) {
        throw new AssertionError(reason);
      }
      Assumptions.abort(reason);
    }
    return folder.resolve(name).normalize();
  }
}
