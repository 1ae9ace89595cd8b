package iwf.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What a process holds, in MB.
 *
 * @param resident each page once. ZGC keeps its heap in a file in memory, all of which counts,
 *     whether or not it is mapped; so do shared libraries, whoever else uses them
 * @param rss as {@code ps} shows it. On Java 17 ZGC maps its heap at three addresses, and a page
 *     counts once for each that it was used through
 */
record Memory(double resident, double rss) {
  private static final int BLOCK = 512;

  static Memory of(ProcessHandle process) throws IOException {
    Path folder = Path.of("/proc", Long.toString(process.pid()));
    List<String> status = Files.readAllLines(folder.resolve("status"));
    double outside = megabytes(status, "RssAnon:") + megabytes(status, "RssFile:");
    return new Memory(outside + heapFile(folder), megabytes(status, "VmRSS:"));
  }

  Memory max(Memory other) {
    return new Memory(Math.max(resident, other.resident), Math.max(rss, other.rss));
  }

  /** Java cannot ask for a file's blocks. Other collectors have no such file. */
  private static double heapFile(Path folder) throws IOException {
    Process find =
        new ProcessBuilder(
                "find",
                folder + "/fd",
                "-lname",
                "/memfd:java_heap*",
                "-exec",
                "stat",
                "-Lc%b",
                "{}",
                ";")
            .start();
    try (BufferedReader blocks = find.inputReader(StandardCharsets.UTF_8)) {
      double megabytes = blocks.lines().mapToLong(Long::parseLong).sum() * BLOCK / 1e6;
      // Never less than what is mapped of it, should the file not be found.
      return Math.max(
          megabytes, megabytes(Files.readAllLines(folder.resolve("smaps_rollup")), "Pss_Shmem:"));
    }
  }

  private static double megabytes(List<String> lines, String key) {
    String line = lines.stream().filter(one -> one.startsWith(key)).findFirst().orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6;
  }
}
