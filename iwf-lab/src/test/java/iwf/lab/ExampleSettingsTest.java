package iwf.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Providers;
import iwf.config.Settings;
import iwf.config.SettingsException;
import iwf.config.SettingsFile;
import iwf.lmr.api.AdapterProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every settings file that is shipped is good, and every built-in adapter has one. */
class ExampleSettingsTest {
  private static final Path CONFIG = Path.of(System.getProperty("iwf.root"), "config");
  private static final Map<String, String> ENVIRONMENT =
      Map.of("IWF_PASSWORD", "a password", "IWF_TOKEN", "0123456789abcdef0123");

  /** That one names key files, which {@code KeysCommandTest} makes. */
  static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.list(CONFIG)) {
      return all.filter(
              file -> file.toString().endsWith(".yaml") && !file.endsWith("gateway-ue.yaml"))
          .toList();
    }
  }

  private static Settings read(Path file) throws SettingsException {
    return SettingsFile.read(file, ENVIRONMENT, Providers.builtIn());
  }

  @ParameterizedTest
  @MethodSource("files")
  void drawsNoFaultAndNoWarning(Path file) throws SettingsException {
    assertEquals(List.of(), read(file).warnings());
  }

  @Test
  void eachAdapterHasOneAndARowInTheDocs() throws Exception {
    String table = Files.readString(CONFIG.resolveSibling("docs/adapters.md"));
    for (AdapterProvider adapter : Providers.builtIn().adapters()) {
      String name = adapter.name();
      assertEquals(name, read(CONFIG.resolve(name + ".yaml")).radios().get(0).adapterName());
      assertTrue(table.contains("| [`" + name + "`]"), name);
    }
  }
}
