package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** libxml2 as the judge of what we write. */
final class Xmllint {
  private static final Path SCHEMAS = Path.of("src/main/resources/iwf/schemas");

  private Xmllint() {}

  static void assertValid(String schema, byte[] body) throws Exception {
    assertEquals("- validates", verdict(schema, body), new String(body, UTF_8));
  }

  static String verdict(String schema, byte[] body) throws Exception {
    return run(
        body, "xmllint", "--nonet", "--noout", "--schema", SCHEMAS.resolve(schema).toString(), "-");
  }

  static String select(String xpath, byte[] body) throws Exception {
    return run(body, "xmllint", "--nonet", "--xpath", xpath, "-");
  }

  static String run(byte[] input, String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output.strip();
  }
}
