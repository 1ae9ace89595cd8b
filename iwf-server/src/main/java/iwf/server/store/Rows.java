package iwf.server.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One statement for many rows. */
final class Rows {
  private Rows() {}

  static void run(
      Connection connection, String command, List<? extends List<? extends @Nullable Object>> rows)
      throws SQLException {
    try (PreparedStatement sql = connection.prepareStatement(command)) {
      for (List<? extends @Nullable Object> row : rows) {
        for (int i = 0; i < row.size(); i++) {
          sql.setObject(i + 1, row.get(i));
        }
        sql.addBatch();
      }
      sql.executeBatch();
    }
  }
}
