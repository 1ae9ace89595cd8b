package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.gateway.FreePorts;
import iwf.lab.site.Mailbox;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A run of SIPp, on loopback. It stops by itself after two minutes. */
final class Sipp implements AutoCloseable {
  private final Process process;
  private final Mailbox<String> log = new Mailbox<>("SIPp's log");
  private final List<String> printed = new CopyOnWriteArrayList<>();

  Sipp(Path folder, String scenario, int port, String arguments) throws IOException {
    this(folder, scenario, port, arguments, Map.of());
  }

  /** The keys' values may hold spaces. */
  Sipp(Path folder, String scenario, int port, String arguments, Map<String, String> keys)
      throws IOException {
    try (InputStream in = Sipp.class.getResourceAsStream(scenario)) {
      Files.write(folder.resolve(scenario), in.readAllBytes());
    }
    String line =
        "sipp -sf %s -i 127.0.0.1 -bind_local -p %d -mi 127.0.0.1 -mp %d -ci 127.0.0.1 -cp %d -nostdin -timeout 120s -timeout_error -trace_logs -log_file /dev/stderr %s"
            .formatted(scenario, port, FreePorts.run(4), FreePorts.one(), arguments);
    List<String> command = new ArrayList<>(List.of(line.strip().split(" ", -1)));
    keys.forEach((key, value) -> command.addAll(List.of("-key", key, value)));
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Thread reader = new Thread(() -> process.errorReader(UTF_8).lines().forEach(this::printed));
    reader.setDaemon(true);
    reader.start();
  }

  private void printed(String line) {
    printed.add(line);
    log.put(line);
  }

  /** Waits for the scenario to log a word, and gives the numbers after it. */
  int[] await(String word) throws InterruptedException {
    List<String> lines = linesThrough(word);
    String last = lines.get(lines.size() - 1);
    return Stream.of(last.split(" ", -1)).skip(1).mapToInt(Integer::parseInt).toArray();
  }

  /** Waits for the scenario to log a SIP message, between lines that say "begin" and "end". */
  Logged awaitMessage() throws InterruptedException {
    linesThrough("begin");
    List<String> lines = linesThrough("end");
    return new Logged(String.join("\n", lines.subList(0, lines.size() - 1)));
  }

  private List<String> linesThrough(String word) throws InterruptedException {
    // One deadline for all lines, since a scenario may keep logging others.
    long deadline = System.nanoTime() + GatewayFixture.PATIENCE.toNanos();
    List<String> lines = new ArrayList<>();
    try {
      do {
        lines.add(log.take(Duration.ofNanos(deadline - System.nanoTime())));
      } while (!lines.get(lines.size() - 1).startsWith(word));
      return lines;
    } catch (TimeoutException e) {
      throw new AssertionError("SIPp did not log '" + word + "':\n" + printed, e);
    }
  }

  /** Has it stop once its calls are over. */
  void finish() throws IOException, InterruptedException {
    assertEquals(
        0, new ProcessBuilder("sh", "-c", "kill -USR1 " + process.pid()).start().waitFor());
  }

  void assertEveryCallPassed() throws InterruptedException {
    assertTrue(process.waitFor(GatewayFixture.PATIENCE.toSeconds(), SECONDS), printed::toString);
    assertEquals(0, process.exitValue(), printed::toString);
  }

  /** As in a power cut. */
  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }
}
