package iwf.server.store;

import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupStore;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** The regroups, a row each. The core bounds their number. */
public final class SavedRegroups implements RegroupStore {
  private static final String OWNER = "a regroup";

  private final Database database;
  private final Executor replies;
  private final List<Row> saved = new ArrayList<>();

  private SavedRegroups(Database database, Executor replies) {
    this.database = database;
    this.replies = replies;
  }

  /**
   * Reads the regroups. It blocks, so it is not for an event loop.
   *
   * @param replies where {@link #save} tells its outcome
   */
  public static RegroupStore load(Database database, Executor replies) throws IOException {
    SavedRegroups regroups = new SavedRegroups(database, replies);
    database.blocking(regroups::read);
    return regroups;
  }

  @Override
  public List<Row> saved() {
    return List.copyOf(saved);
  }

  @Override
  public void save(Row row, Consumer<Boolean> done) {
    var unused =
        database
            .write(connection -> write(connection, row))
            .thenAccept(stored -> replies.execute(() -> done.accept(stored)));
  }

  private void read(Connection connection) throws SQLException {
    try (PreparedStatement sql =
            connection.prepareStatement("SELECT * FROM regroups ORDER BY rowid");
        ResultSet row = sql.executeQuery()) {
      while (row.next()) {
        String template = row.getString("template");
        Regroup regroup =
            new Regroup(
                Words.identity(row.getString("id"), OWNER),
                template == null ? null : Words.identity(template, OWNER),
                Words.identities(row.getString("constituents"), OWNER),
                Words.identities(row.getString("users"), OWNER));
        saved.add(
            new Row(
                regroup,
                row.getBoolean("in_force"),
                Set.copyOf(Words.split(row.getString("owed")))));
      }
    }
  }

  private static void write(Connection connection, Row row) throws SQLException {
    Regroup regroup = row.regroup();
    boolean kept = row.inForce() || !row.owed().isEmpty();
    try (PreparedStatement sql =
        connection.prepareStatement(
            kept
                ? "INSERT OR REPLACE INTO regroups (id, template, constituents, users, in_force, owed)"
                    + " VALUES (?, ?, ?, ?, ?, ?)"
                : "DELETE FROM regroups WHERE id = ?")) {
      sql.setString(1, regroup.id().toString());
      if (kept) {
        sql.setString(2, Objects.toString(regroup.template(), null));
        sql.setString(3, Words.join(regroup.groups()));
        sql.setString(4, Words.join(regroup.users()));
        sql.setBoolean(5, row.inForce());
        sql.setString(6, Words.join(row.owed()));
      }
      sql.executeUpdate();
    }
  }
}
