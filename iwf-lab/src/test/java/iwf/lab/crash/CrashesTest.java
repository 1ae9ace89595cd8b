package iwf.lab.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashesTest {
  @Test
  void twoKillsLoseNothing(@TempDir Path folder) throws Exception {
    Crashes crashes = new Crashes();
    crashes.rounds = 2;
    crashes.output = folder;
    assertEquals(0, crashes.call());
  }

  @Test
  void onlyAChangeThatWasNotAcknowledgedMayBeLost() throws Exception {
    Register register =
        new Register(
            "it",
            now -> now + "+",
            value -> {
              if (value.endsWith("++")) {
                throw new TimeoutException();
              }
            });
    register.change();
    assertEquals(Optional.of("it is none, but none+ was acknowledged"), register.check("none"));
    register.change();
    assertThrows(TimeoutException.class, register::change);
    assertEquals(Optional.empty(), register.check("none+"));
  }
}
