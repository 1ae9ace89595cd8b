package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lab.site.Mailbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;

/** A program whose lines a test reads as they come. It is stopped after two minutes. */
final class Talking implements AutoCloseable {
  private static final String ENDED = "(it has ended)";

  private final Process process;
  private final Mailbox<String> unread = new Mailbox<>("the test");
  private final List<String> printed = new CopyOnWriteArrayList<>();

  /** For a command whose arguments hold no spaces. */
  Talking(Path folder, String line) throws IOException {
    process =
        new ProcessBuilder(("timeout -k 5 120 " + line.strip()).split(" +", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    Thread reader = new Thread(this::read);
    reader.setDaemon(true);
    reader.start();
  }

  private void read() {
    try {
      process.inputReader(UTF_8).lines().forEach(this::printed);
    } catch (UncheckedIOException closed) {
      // As good as the end of its output.
    }
    printed(ENDED);
  }

  private void printed(String line) {
    printed.add(line);
    unread.put(line);
  }

  void type(String text) throws IOException {
    process.getOutputStream().write(text.getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  /** The next lines, as far as one that holds this text. */
  List<String> through(String text) throws InterruptedException {
    long deadline = System.nanoTime() + GatewayFixture.PATIENCE.toNanos();
    List<String> lines = new ArrayList<>();
    try {
      do {
        lines.add(unread.take(Duration.ofNanos(deadline - System.nanoTime())));
      } while (!lines.get(lines.size() - 1).contains(text));
      return lines;
    } catch (TimeoutException e) {
      throw new AssertionError("it did not print '" + text + "':\n" + printed(), e);
    }
  }

  /** All that it printed, once it has ended by itself. */
  String whole() throws InterruptedException {
    through(ENDED);
    return printed();
  }

  String printed() {
    return String.join("\n", printed);
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    process.onExit().join();
  }
}
