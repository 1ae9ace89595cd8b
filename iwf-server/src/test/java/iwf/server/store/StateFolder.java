package iwf.server.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.io.TempDir;

/** An empty state folder, and a way into its file that is not the gateway's. */
abstract class StateFolder {
  @TempDir Path folder;
  final List<String> drops = new CopyOnWriteArrayList<>();

  Path file() {
    return folder.resolve("gateway.db");
  }

  Database open() throws IOException {
    return Database.open(folder, drops::add);
  }

  void edit(String script) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file())) {
      run(connection, script);
    }
  }

  static void run(Connection connection, String script) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      sql.executeUpdate(script);
    }
  }
}
