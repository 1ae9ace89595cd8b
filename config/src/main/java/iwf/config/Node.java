package iwf.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** YAML with no types: every scalar is text until a key says what it should be. */
sealed interface Node {
  int line();

  /** A scalar that is not {@code plain} was quoted, or a block. */
  record Scalar(int line, String text, boolean plain) implements Node {}

  record Sequence(int line, List<Node> items) implements Node {}

  record Mapping(int line, Map<String, Entry> entries) implements Node {}

  /**
   * A value, and the line of its key.
   *
   * @param file null if it is in the same file as its mapping
   */
  record Entry(int line, Node value, @Nullable Findings file) {
    Entry(int line, Node value) {
      this(line, value, null);
    }
  }
}
