package iwf.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.bench.Figure;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks into the gateway's JVM from outside, with the JDK's {@code jcmd}. */
record Jvm(ProcessHandle process, Path gcLog) {
  private static final Pattern HELD_UP =
      Pattern.compile("(?:Pause|Allocation Stall) .* ([\\d.]+)ms$", Pattern.MULTILINE);
  private static final Pattern ALLOCATED = Pattern.compile(" allocated=(\\d+)([BKMG])");

  /** What survives two collections: a weak map lets go of its values only after the first. */
  long liveBytes() throws IOException, InterruptedException {
    command("GC.class_histogram");
    Thread.sleep(1000);
    return first("Total +\\d+ +(\\d+)", command("GC.class_histogram"));
  }

  /** It needs native memory tracking, which counts Netty's buffers as well as the JDK's. */
  long directBytes() throws IOException {
    return 1024
        * first("Other \\(reserved=\\d+KB, committed=(\\d+)KB", command("VM.native_memory"));
  }

  /** All that its living threads have ever allocated. The JVM rounds each to 1% or better. */
  long allocatedBytes() throws IOException {
    return ALLOCATED
        .matcher(command("Thread.print -e"))
        .results()
        .mapToLong(size -> Long.parseLong(size.group(1)) << (10 * "BKMG".indexOf(size.group(2))))
        .sum();
  }

  /** Since the start. A thread that had to wait for memory counts too. */
  Figure longestPause(String measure) throws IOException {
    DoubleSummaryStatistics pauses =
        HELD_UP
            .matcher(Files.readString(gcLog))
            .results()
            .mapToDouble(pause -> Double.parseDouble(pause.group(1)))
            .summaryStatistics();
    return Figure.of(measure, Math.max(0, pauses.getMax()), "ms")
        .atMost(10)
        .noting("of " + pauses.getCount());
  }

  long sockets() throws IOException {
    long sockets = 0;
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Path.of("/proc/" + process.pid(), "fd"))) {
      for (Path file : files) {
        sockets += Files.readSymbolicLink(file).toString().startsWith("socket:") ? 1 : 0;
      }
    }
    return sockets;
  }

  private String command(String command) throws IOException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process asking =
        new ProcessBuilder(jcmd.toString(), Long.toString(process.pid()), command)
            .redirectErrorStream(true)
            .start();
    return new String(asking.getInputStream().readAllBytes(), UTF_8);
  }

  private static long first(String pattern, String text) throws IOException {
    Matcher found = Pattern.compile(pattern).matcher(text);
    if (!found.find()) {
      throw new IOException("jcmd said: " + text);
    }
    return Long.parseLong(found.group(1));
  }
}
