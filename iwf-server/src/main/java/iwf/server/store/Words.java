package iwf.server.store;

import iwf.core.directory.McpttId;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Lists in one column, and identities read back from it. */
final class Words {
  /** No identity or domain has one. */
  private static final String SEPARATOR = " ";

  private Words() {}

  static String join(Collection<?> words) {
    return words.stream().map(Object::toString).collect(Collectors.joining(SEPARATOR));
  }

  static List<String> split(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(SEPARATOR, -1));
  }

  /** {@code owner} names the row in an error: "a regroup". */
  static List<McpttId> identities(String text, String owner) throws SQLException {
    List<McpttId> ids = new ArrayList<>();
    for (String word : split(text)) {
      ids.add(identity(word, owner));
    }
    return List.copyOf(ids);
  }

  static McpttId identity(String text, String owner) throws SQLException {
    return McpttId.parse(text)
        .orElseThrow(
            () ->
                new SQLDataException(
                    owner + " names '" + text + "', which is not an MCPTT identity"));
  }
}
