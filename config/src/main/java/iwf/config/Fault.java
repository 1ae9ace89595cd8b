package iwf.config;

import java.nio.file.Path;

/**
 * One thing that is wrong with a settings file.
 *
 * @param line from 1, which also stands for the file as a whole
 */
public record Fault(Path file, int line, String cause, String remedy) {
  /** {@code FILE:LINE: cause. Remedy.}, always on one line. */
  @Override
  public String toString() {
    String advice =
        remedy.isEmpty() ? "" : Character.toUpperCase(remedy.charAt(0)) + remedy.substring(1);
    return (file + ":" + line + ": " + sentence(cause) + " " + sentence(advice)).strip();
  }

  private static String sentence(String text) {
    String line = text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").strip();
    return line.isEmpty() || line.endsWith(".") || line.endsWith("?") ? line : line + ".";
  }
}
