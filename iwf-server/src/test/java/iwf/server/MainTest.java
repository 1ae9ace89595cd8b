package iwf.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  private static final Path EXAMPLE =
      Path.of(System.getProperty("iwf.root"), "config/gateway.yaml");

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int iwf(String... arguments) {
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments);
  }

  @Test
  void theShippedExampleIsGoodWithTheRealAdapters() {
    assertEquals(0, iwf("check", EXAMPLE.toString()));
    assertEquals("", err.toString());
    assertTrue(
        out.toString()
            .contains("\"Fire dispatch\": prearranged, controlled by county, p25 talkgroup 1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "run"})
  void everyFaultIsListedWithItsLine(String command, @TempDir Path folder) throws IOException {
    String text =
        Files.readString(EXAMPLE).replace("rfss:", "rffs:").replace("p25: 51", "p25: 16777216");
    Path file = Files.writeString(folder.resolve("bad.yaml"), text);
    long line = text.substring(0, text.indexOf("16777216")).lines().count();

    assertEquals(2, iwf(command, file.toString()));
    assertTrue(err.toString().contains("Did you mean 'rfss'?"), err::toString);
    assertTrue(err.toString().contains("bad.yaml:" + line + ": "), err::toString);
    assertEquals("", out.toString());
  }

  @Test
  void helpNamesEveryCommand() {
    assertEquals(0, iwf("--help"));
    Stream.of("run", "check", "demo")
        .forEach(name -> assertTrue(out.toString().contains("  " + name)));
  }

  @Test
  void theVersionIsTheBuilds() {
    assertEquals(0, iwf("--version"));
    assertTrue(out.toString().matches("iwf \\d+\\.\\d+\\.\\d+\\R"), out::toString);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "chek", "check", "check no-such-file.yaml"})
  void aWrongCommandLineIsExplained(String line) {
    assertEquals(2, iwf(line.isEmpty() ? new String[0] : line.split(" ")));
    assertFalse(err.toString().isBlank());
  }
}
