package iwf.bench;

import java.nio.file.Path;

/**
 * What a benchmark is given.
 *
 * @param brief run for a moment, only to show that the benchmark works
 * @param folder the benchmark's own, and empty
 * @param launcher the packaged gateway's {@code iwf} command
 */
public record Run(boolean brief, Path folder, Path launcher) {
  /** Chooses a size or a time. */
  public int either(int full, int briefly) {
    return brief ? briefly : full;
  }

  public void progress(String step) {
    System.out.println("  " + step);
  }
}
