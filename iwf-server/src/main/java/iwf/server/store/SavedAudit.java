package iwf.server.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Who did what through the API. The oldest entries make room. */
public final class SavedAudit {
  static final int MAX_ENTRIES = 100_000;

  /**
   * One request.
   *
   * @param id rises with each entry; it is 0 until the entry is stored
   * @param who the name of the token
   * @param outcome {@code done}, or why not
   */
  public record Entry(
      long id,
      Instant at,
      String who,
      String address,
      String action,
      String subject,
      String outcome) {}

  private final Database database;

  public SavedAudit(Database database) {
    this.database = database;
  }

  /** True once they are on disk. */
  public CompletionStage<Boolean> add(List<Entry> entries) {
    return database.writeHere(
        connection -> {
          try (PreparedStatement insert =
                  connection.prepareStatement(
                      "INSERT INTO audit (at, who, address, action, subject, outcome) VALUES (?, ?, ?, ?, ?, ?)");
              PreparedStatement trim =
                  connection.prepareStatement(
                      "DELETE FROM audit WHERE id <= (SELECT max(id) FROM audit) - ?")) {
            for (Entry entry : entries) {
              insert.setLong(1, entry.at().toEpochMilli());
              insert.setString(2, entry.who());
              insert.setString(3, entry.address());
              insert.setString(4, entry.action());
              insert.setString(5, entry.subject());
              insert.setString(6, entry.outcome());
              insert.executeUpdate();
            }
            trim.setInt(1, MAX_ENTRIES);
            trim.executeUpdate();
          }
        });
  }

  /** Newest first. */
  public CompletionStage<List<Entry>> before(long id, int limit) {
    return database.read(
        connection -> {
          try (PreparedStatement sql =
              connection.prepareStatement(
                  "SELECT * FROM audit WHERE id < ? ORDER BY id DESC LIMIT ?")) {
            sql.setLong(1, id);
            sql.setInt(2, limit);
            List<Entry> entries = new ArrayList<>();
            try (ResultSet row = sql.executeQuery()) {
              while (row.next()) {
                entries.add(
                    new Entry(
                        row.getLong("id"),
                        Instant.ofEpochMilli(row.getLong("at")),
                        row.getString("who"),
                        row.getString("address"),
                        row.getString("action"),
                        row.getString("subject"),
                        row.getString("outcome")));
              }
            }
            return entries;
          }
        });
  }
}
