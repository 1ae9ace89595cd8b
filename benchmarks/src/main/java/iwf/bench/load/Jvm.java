package iwf.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.bench.Figure;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.DoubleSummaryStatistics;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks into the gateway's JVM from outside, with the JDK's {@code jcmd}. */
record Jvm(ProcessHandle process, Path gcLog) {
  private static final Pattern HELD_UP =
      Pattern.compile("Pause .* ([\\d.]+)ms$", Pattern.MULTILINE);
  private static final Pattern ALLOCATED =
      Pattern.compile("^\"(.*)\".* allocated=(\\d+)([BKMG])", Pattern.MULTILINE);

  /**
   * What survives two collections: a weak map lets go of its values only after the first. Its
   * classes are listed in {@code heap.txt}.
   */
  long liveBytes() throws IOException, InterruptedException {
    command("GC.run");
    Thread.sleep(1000);
    command("GC.run");
    String histogram = command("GC.class_histogram");
    Files.writeString(
        gcLog.resolveSibling("heap.txt"),
        histogram,
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
    return first("Total +\\d+ +(\\d+)", histogram);
  }

  /** It needs native memory tracking, which counts Netty's buffers as well as the JDK's. */
  long directBytes() throws IOException {
    return 1024
        * first("Other \\(reserved=\\d+KB, committed=(\\d+)KB", command("VM.native_memory"));
  }

  /**
   * All that the threads whose names start so have ever allocated. The JVM rounds each to 1% or
   * better.
   */
  long allocatedBytes(String threads) throws IOException {
    return ALLOCATED
        .matcher(command("Thread.print -e"))
        .results()
        .filter(one -> one.group(1).startsWith(threads))
        .mapToLong(one -> Long.parseLong(one.group(2)) << (10 * "BKMG".indexOf(one.group(3))))
        .sum();
  }

  /** Since the start. */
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
