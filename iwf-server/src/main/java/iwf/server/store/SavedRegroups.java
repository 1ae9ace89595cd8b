package iwf.server.store;

import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupStore;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The regroups, a row each. The core bounds their number. */
public final class SavedRegroups implements RegroupStore {
  /** No identity or domain has one. */
  private static final String SEPARATOR = " ";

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
    database.atStartUp(regroups::read);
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
                identity(row.getString("id")),
                template == null ? null : identity(template),
                identities(row.getString("constituents")),
                identities(row.getString("users")));
        saved.add(
            new Row(regroup, row.getBoolean("in_force"), Set.copyOf(words(row.getString("owed")))));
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
        sql.setString(3, join(regroup.groups()));
        sql.setString(4, join(regroup.users()));
        sql.setBoolean(5, row.inForce());
        sql.setString(6, join(row.owed()));
      }
      sql.executeUpdate();
    }
  }

  private static String join(Collection<?> words) {
    return words.stream().map(Object::toString).collect(Collectors.joining(SEPARATOR));
  }

  private static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(SEPARATOR, -1));
  }

  private static List<McpttId> identities(String text) throws SQLException {
    List<McpttId> ids = new ArrayList<>();
    for (String word : words(text)) {
      ids.add(identity(word));
    }
    return List.copyOf(ids);
  }

  private static McpttId identity(String text) throws SQLException {
    return McpttId.parse(text)
        .orElseThrow(
            () ->
                new SQLDataException(
                    "a regroup names '" + text + "', which is not an MCPTT identity"));
  }
}
