package iwf.fuzz;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Jazzer's way into the {@link ParserFuzz} that {@code iwf.fuzz.target} names. That is loaded only
 * once Jazzer runs: on Java 17, a record that is instrumented after it was loaded loses its fields.
 */
public final class Fuzzing {
  private static ParserFuzz target;

  /** Writes the target's samples into a folder, for Jazzer to start from. */
  public static void main(String[] arguments) throws Exception {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    List<byte[]> samples = target().samples();
    for (int i = 0; i < samples.size(); i++) {
      Files.write(folder.resolve("sample-" + i), samples.get(i));
    }
  }

  @FuzzTest(maxDuration = "")
  void fuzz(byte[] input) throws Exception {
    target().takes(input);
  }

  private static ParserFuzz target() throws ReflectiveOperationException {
    if (target == null) {
      Constructor<? extends ParserFuzz> named =
          Class.forName(System.getProperty("iwf.fuzz.target"))
              .asSubclass(ParserFuzz.class)
              .getDeclaredConstructor();
      named.setAccessible(true);
      target = named.newInstance();
    }
    return target;
  }
}
