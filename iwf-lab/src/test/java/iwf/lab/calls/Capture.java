package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import iwf.lab.gateway.FreePorts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A capture of some loopback ports, by Wireshark's dumpcap. It stops by itself after two minutes.
 */
final class Capture implements AutoCloseable {
  private final DatagramSocket marker =
      new DatagramSocket(FreePorts.one(), InetAddress.getLoopbackAddress());
  private final ByteArrayOutputStream captured = new ByteArrayOutputStream();
  private final Process process;
  private boolean complete;

  /** Skips the calling test for a user who may not capture. In CI, it fails instead. */
  static void assumeAllowed() {
    assumeTrue(
        "root".equals(System.getProperty("user.name")) || "true".equals(System.getenv("CI")),
        "capturing on loopback needs root");
  }

  Capture(String filter) throws IOException, InterruptedException {
    process =
        new ProcessBuilder(
                "dumpcap",
                "-q",
                "-P",
                "-p",
                "-i",
                "lo",
                "-a",
                "duration:120",
                "-w",
                "-",
                "-f",
                filter + " or udp port " + marker.getLocalPort())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    Thread reader = new Thread(this::read);
    reader.setDaemon(true);
    reader.start();
    mark("the capture begins");
  }

  /** Writes all that has been sent so far. */
  synchronized void save(Path file) throws IOException, InterruptedException {
    mark("the capture ends");
    process.toHandle().destroy();
    while (!complete) {
      wait();
    }
    Files.write(file, captured.toByteArray());
  }

  /** Only a packet that comes out of it shows that dumpcap has caught up. */
  private synchronized void mark(String text) throws IOException, InterruptedException {
    byte[] bytes = text.getBytes(ISO_8859_1);
    while (!captured.toString(ISO_8859_1).contains(text)) {
      assertFalse(complete, "dumpcap has stopped");
      marker.send(new DatagramPacket(bytes, bytes.length, marker.getLocalSocketAddress()));
      wait(100);
    }
  }

  private void read() {
    byte[] buffer = new byte[65536];
    try (InputStream in = process.getInputStream()) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        synchronized (this) {
          captured.write(buffer, 0, count);
          notifyAll();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      synchronized (this) {
        complete = true;
        notifyAll();
      }
    }
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    marker.close();
  }
}
