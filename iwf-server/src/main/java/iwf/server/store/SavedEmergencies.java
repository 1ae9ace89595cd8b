package iwf.server.store;

import iwf.lmr.api.Location;
import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** The console's emergencies and their acknowledgements. The console bounds their number. */
public final class SavedEmergencies {
  private static final String OWNER = "an emergency on the console";

  private final Database database;

  public SavedEmergencies(Database database) {
    this.database = database;
  }

  /** Oldest first. It blocks, so it is not for an event loop. */
  public List<Emergency> load() throws IOException {
    List<Emergency> saved = new ArrayList<>();
    database.blocking(
        connection -> {
          try (PreparedStatement sql =
                  connection.prepareStatement("SELECT * FROM board_emergencies ORDER BY since");
              ResultSet row = sql.executeQuery()) {
            while (row.next()) {
              saved.add(read(row));
            }
          }
        });
    return saved;
  }

  /** An empty value deletes the emergency with that id. True once it is all on disk. */
  public CompletionStage<Boolean> save(Map<String, Optional<Emergency>> changes) {
    return database.writeHere(
        connection -> {
          try (PreparedStatement put =
                  connection.prepareStatement(
                      "INSERT OR REPLACE INTO board_emergencies VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
              PreparedStatement delete =
                  connection.prepareStatement("DELETE FROM board_emergencies WHERE id = ?")) {
            for (var change : changes.entrySet()) {
              if (change.getValue().isPresent()) {
                write(put, change.getValue().get());
              } else {
                delete.setString(1, change.getKey());
                delete.executeUpdate();
              }
            }
          }
        });
  }

  private static void write(PreparedStatement sql, Emergency one) throws SQLException {
    Location at = one.location();
    Emergency.Acknowledgement seen = one.acknowledged();
    sql.setString(1, one.id());
    sql.setString(2, one.kind().name());
    sql.setString(3, one.target().toString());
    sql.setString(4, Objects.toString(one.user(), null));
    sql.setLong(5, one.since().toEpochMilli());
    sql.setString(6, one.system());
    sql.setString(7, one.text());
    sql.setObject(8, at == null ? null : at.latitude());
    sql.setObject(9, at == null ? null : at.longitude());
    sql.setString(10, seen == null ? null : seen.by());
    sql.setObject(11, seen == null ? null : seen.at().toEpochMilli());
    sql.executeUpdate();
  }

  private static Emergency read(ResultSet row) throws SQLException {
    String user = row.getString("user_id");
    String by = row.getString("acknowledged_by");
    try {
      return new Emergency(
          row.getString("id"),
          Emergency.Kind.valueOf(row.getString("kind")),
          Words.identity(row.getString("target"), OWNER),
          user == null ? null : Words.identity(user, OWNER),
          Instant.ofEpochMilli(row.getLong("since")),
          row.getString("system"),
          row.getString("text"),
          row.getObject("latitude") == null
              ? null
              : Location.of(row.getDouble("latitude"), row.getDouble("longitude")),
          by == null
              ? null
              : new Emergency.Acknowledgement(
                  by, Instant.ofEpochMilli(row.getLong("acknowledged_at"))));
    } catch (IllegalArgumentException e) {
      throw new SQLDataException(OWNER + " cannot be read: " + e.getMessage(), e);
    }
  }
}
