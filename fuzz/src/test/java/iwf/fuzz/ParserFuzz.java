package iwf.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * One parser under bad input. Every test run damages its samples from a fixed seed, and {@code
 * scripts/fuzz} has Jazzer start from them. What Jazzer finds becomes one more sample.
 */
public abstract class ParserFuzz {
  private static final int DAMAGED = 500;
  private static final byte[] EDGES = {
    0, 1, 0x7F, (byte) 0x80, -1, '\n', ' ', '"', '<', ';', ',', '9'
  };

  /** The first is well formed. */
  protected abstract List<byte[]> samples() throws Exception;

  /**
   * False if the parser refuses the input in the way that it promises. Any other way is a fault.
   */
  protected abstract boolean takes(byte[] input) throws Exception;

  @Test
  public void takesOrRefusesDamagedSamples() throws Exception {
    List<byte[]> samples = samples();
    assertTrue(takes(samples.get(0)), "the first sample is refused");
    for (byte[] sample : samples) {
      takes(sample);
    }
    Random random = new Random(1);
    int taken = 0;
    for (int i = 0; i < DAMAGED; i++) {
      byte[] input = damaged(samples.get(i % samples.size()), random);
      if (assertDoesNotThrow(() -> takes(input), () -> HexFormat.of().formatHex(input))) {
        taken++;
      }
    }
    assertTrue(taken > 0 && taken < DAMAGED, taken + " of the damaged samples were taken");
  }

  private static byte[] damaged(byte[] sample, Random random) {
    byte[] input = sample.clone();
    for (int n = random.nextInt(3); n >= 0 && input.length > 0; n--) {
      int at = random.nextInt(input.length);
      int length = random.nextInt(input.length - at) + 1;
      switch (random.nextInt(5)) {
        case 0 -> input[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> input[at] = EDGES[random.nextInt(EDGES.length)];
        case 2 -> input = Arrays.copyOf(input, at);
        case 3 -> input = spliced(input, at, at + length);
        default -> input = spliced(input, at + length, at);
      }
    }
    return input;
  }

  /** Drops what lies between the two places, or repeats it. */
  private static byte[] spliced(byte[] input, int upTo, int from) {
    return ByteBuffer.allocate(upTo + input.length - from)
        .put(input, 0, upTo)
        .put(input, from, input.length - from)
        .array();
  }

  /** For a parser that reads files. Jazzer knows nothing of JUnit's temporary folders. */
  protected static Path scratch(String name) throws IOException {
    return Files.createDirectories(Path.of("target", "scratch", name)).toAbsolutePath();
  }

  protected static List<byte[]> texts(String... samples) {
    return Stream.of(samples).map(text -> text.getBytes(UTF_8)).toList();
  }

  protected static List<byte[]> hex(String... samples) {
    return Stream.of(samples).map(text -> HexFormat.of().parseHex(text.replace(" ", ""))).toList();
  }

  protected static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
