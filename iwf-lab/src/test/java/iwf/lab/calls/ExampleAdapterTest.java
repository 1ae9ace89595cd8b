package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.adapters.AcmeSystem;
import iwf.lmr.testkit.SimulatedSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The example, built as a project of its own by {@code scripts/test}, and dropped into plugins. */
class ExampleAdapterTest extends AdapterThroughGateway {
  private static final Path JAR =
      Path.of(System.getProperty("iwf.root"), "examples/adapter/target/acme.jar");

  @Override
  String adapter() {
    return "acme";
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    assertTrue(Files.exists(JAR), "build the example first, as docs/writing-an-adapter.md says");
    Files.copy(JAR, Files.createDirectory(folder.resolve("plugins")).resolve("acme.jar"));
    return new AcmeSystem();
  }
}
