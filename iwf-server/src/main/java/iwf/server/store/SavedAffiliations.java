package iwf.server.store;

import iwf.core.directory.McpttId;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Members' affiliations to our groups. The settings and the core bound them. */
public final class SavedAffiliations {
  public record Seat(McpttId group, McpttId user) {}

  private static final String OWNER = "an affiliation";

  private final Database database;
  private final WriteBehind<Seat, Set<String>> writes;

  public SavedAffiliations(Database database) {
    this.database = database;
    this.writes = new WriteBehind<>(database, SavedAffiliations::write);
  }

  /** Each with its clients. It blocks, so it is not for an event loop. */
  public Map<Seat, Set<String>> load() throws IOException {
    Map<Seat, Set<String>> all = new LinkedHashMap<>();
    database.blocking(
        connection -> {
          try (PreparedStatement sql =
                  connection.prepareStatement("SELECT * FROM affiliations ORDER BY rowid");
              ResultSet row = sql.executeQuery()) {
            while (row.next()) {
              Seat seat =
                  new Seat(
                      Words.identity(row.getString(1), OWNER),
                      Words.identity(row.getString(2), OWNER));
              all.computeIfAbsent(seat, none -> new HashSet<>()).add(row.getString(3));
            }
          }
        });
    return all;
  }

  public void save(Seat seat, Set<String> clients) {
    writes.change(seat, clients, () -> {});
  }

  private static void write(Connection connection, Map<Seat, Set<String>> changes)
      throws SQLException {
    try (PreparedStatement delete =
            connection.prepareStatement(
                "DELETE FROM affiliations WHERE group_id = ? AND user_id = ?");
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO affiliations VALUES (?, ?, ?)")) {
      for (var change : changes.entrySet()) {
        for (PreparedStatement sql : List.of(delete, insert)) {
          sql.setString(1, change.getKey().group().toString());
          sql.setString(2, change.getKey().user().toString());
        }
        delete.executeUpdate();
        for (String client : change.getValue()) {
          insert.setString(3, client);
          insert.executeUpdate();
        }
      }
    }
  }
}
