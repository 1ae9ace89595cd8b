package iwf.server.recording;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.config.Recording;
import iwf.core.directory.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShelfTest {
  private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");
  private static final McpttId FIRE = McpttId.of("sip:fire@lmr.test");

  @TempDir Path folder;

  private Shelf shelf() {
    return new Shelf(new Recording(true, Set.of(), false, folder, Duration.ofDays(10), 250));
  }

  private Path record(int daysAgo) throws IOException {
    return Files.write(
        shelf().place(NOW.minus(Duration.ofDays(daysAgo)), FIRE, null), new byte[100]);
  }

  @Test
  void theOldestGoWhenThereAreTooManyAndNobodyElsesFileDoes() throws IOException {
    List<Path> files = List.of(record(0), record(0), record(1), record(2));
    Path notes = Files.writeString(files.get(3).resolveSibling("evidence.wav"), "kept");
    shelf().tidy(NOW);
    assertEquals(List.of(true, true, false, false), files.stream().map(Files::exists).toList());
    assertTrue(Files.exists(notes));
  }

  @Test
  void theExpiredGoWithTheirFolder() throws IOException {
    Path kept = record(10);
    Path expired = record(11);
    shelf().tidy(NOW);
    assertTrue(Files.exists(kept));
    assertFalse(Files.exists(expired.getParent()));
  }

  @Test
  void aTalkersIdCannotLeadOutOfTheFolder() throws IOException {
    assertEquals(
        folder.resolve("2030-01-31/120000.000Z_fire@lmr.test_..-..-x@evil.test.wav"),
        shelf().place(NOW, FIRE, McpttId.of("sip:../../x@evil.test")));
  }
}
