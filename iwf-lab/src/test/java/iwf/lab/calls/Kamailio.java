package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Starts Kamailio, as {@code scripts/test} has unpacked it, with {@code kamailio.cfg}. */
final class Kamailio {
  /** As a server and as a client, it demands a certificate from {@code ca.pem}. */
  private static final String TLS =
      """
      [%s:default]
      method = TLSv1.2+
      verify_certificate = yes
      require_certificate = yes
      certificate = %s/core.pem
      private_key = %<s/core.key
      ca_list = %<s/ca.pem
      """;

  private Kamailio() {}

  /** With a {@code tlsPort} other than 0, it takes TLS there, and no TCP. */
  static Talking start(Path folder, int port, int tlsPort, int serverPort) throws IOException {
    Files.writeString(
        folder.resolve("tls.cfg"),
        TLS.formatted("server", folder) + TLS.formatted("client", folder));
    return run(
        folder,
        "kamailio.cfg",
        "-A PORT=%d -A SERVER=\"sip:127.0.0.1:%d\"".formatted(port, serverPort)
            + (tlsPort == 0 ? "" : " -A WITH_TLS -A TLS_PORT=" + tlsPort));
  }

  /** It prints a line for each SIP request that comes to it in HEP. */
  static Talking startCapture(Path folder, int port) throws IOException {
    return run(
        folder, "capture.cfg", "-A PORT=%d -A FOLDER=\"flatstore:%s\"".formatted(port, folder));
  }

  private static Talking run(Path folder, String script, String definitions) throws IOException {
    String usual = System.getenv("HOME") + "/.cache/iwf/kamailio";
    Path root = Path.of(System.getenv().getOrDefault("IWF_KAMAILIO", usual));
    Path program = root.resolve("usr/sbin/kamailio");
    assertTrue(Files.isExecutable(program), "scripts/test has not yet fetched " + program);
    try (InputStream in = Kamailio.class.getResourceAsStream(script)) {
      Files.write(folder.resolve("kamailio.cfg"), in.readAllBytes());
    }
    return new Talking(
        folder,
        String.join(
            " ",
            "env LD_LIBRARY_PATH=%s %s -L %1$s/modules".formatted(libraries(root), program),
            "-f %s/kamailio.cfg -Y %<s -w %<s -DD -E -m 32 --atexit=no".formatted(folder),
            definitions));
  }

  /** Their folder is named for the processor. */
  private static Path libraries(Path root) throws IOException {
    try (Stream<Path> all = Files.list(root.resolve("usr/lib"))) {
      return all.map(folder -> folder.resolve("kamailio"))
          .filter(Files::isDirectory)
          .findFirst()
          .orElseThrow();
    }
  }
}
