package iwf.server.store;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The last change of each row that a cluster shares, as triggers note it in the same transaction.
 * Of two changes to a row the later wins, so they may be copied in any order, any number of times.
 */
public final class Replica {
  /**
   * One row, as JSON.
   *
   * @param content null if it has been deleted
   * @param version above that of any change of the row that its writer knew of
   */
  public record Change(String table, String key, @Nullable String content, long version) {}

  /** {@code last} is the sequence number to ask on from. */
  public record Page(List<Change> changes, long last) {}

  private record Table(String name, List<String> keys, List<String> columns) {}

  public static final Set<String> ORDERS = Set.of("patches", "systems_out_of_service");
  public static final String FORWARDING = "forwarding_rules";

  private static final List<String> SHARED =
      List.of(
          "alerts",
          "alert_deliveries",
          "group_conditions",
          "regroups",
          "affiliations",
          "bindings",
          FORWARDING,
          "patches",
          "systems_out_of_service");

  /** A node that has been away for longer could bring a deleted row back. */
  private static final Duration DELETIONS_KEPT = Duration.ofDays(30);

  private static final String NOW = "CAST(unixepoch('subsec') * 1000 AS INTEGER)";
  private static final int PAGE = 2_000;

  private final Database database;
  private final Map<String, Table> tables = new HashMap<>();

  private Replica(Database database) {
    this.database = database;
  }

  /** Before any other write. It blocks. */
  public static Replica open(Database database) throws IOException {
    Replica replica = new Replica(database);
    database.blocking(
        connection -> {
          for (String name : SHARED) {
            replica.watch(connection, describe(connection, name));
          }
        });
    return replica;
  }

  /** For a gateway that runs alone, whose changes go unnoted. It blocks. */
  public static void discard(Database database) throws IOException {
    database.blocking(connection -> execute(connection, "DELETE FROM replica"));
  }

  private static Table describe(Connection connection, String name) throws SQLException {
    Table table = new Table(name, new ArrayList<>(), new ArrayList<>());
    try (PreparedStatement sql =
        connection.prepareStatement("SELECT name, pk FROM pragma_table_info(?)")) {
      sql.setString(1, name);
      try (ResultSet column = sql.executeQuery()) {
        while (column.next()) {
          table.columns().add(column.getString(1));
          if (column.getInt(2) > 0) {
            table.keys().add(column.getString(1));
          }
        }
      }
    }
    return table;
  }

  private void watch(Connection connection, Table table) throws SQLException {
    tables.put(table.name(), table);
    for (String event : List.of("INSERT", "UPDATE", "DELETE")) {
      boolean gone = event.equals("DELETE");
      execute(
          connection,
          """
          CREATE TEMP TRIGGER %1$s_%2$s AFTER %2$s ON %1$s BEGIN
            INSERT INTO replica (owner, key, content, version)
              SELECT '%1$s', %3$s, %4$s, max(%5$s, coalesce(max(version), 0) + 1)
              FROM replica WHERE owner = '%1$s' AND key = %3$s;
            DELETE FROM replica WHERE owner = '%1$s' AND key = %3$s AND sequence < last_insert_rowid();
          END
          """
              .formatted(
                  table.name(),
                  event,
                  json(table.keys(), gone ? "old" : "new"),
                  gone ? "NULL" : json(table.columns(), "new"),
                  NOW));
    }
    // Rows from before the cluster lose to anything that the cluster has said of them.
    execute(
        connection,
        """
        INSERT INTO replica (owner, key, content, version) SELECT '%1$s', %2$s, %3$s, 1 FROM %1$s AS t
          WHERE NOT EXISTS (SELECT 1 FROM replica WHERE owner = '%1$s' AND key = %2$s)
        """
            .formatted(table.name(), json(table.keys(), "t"), json(table.columns(), "t")));
  }

  private static String json(List<String> columns, String row) {
    return columns.stream()
        .map(name -> "'%s', %s.\"%1$s\"".formatted(name, row))
        .collect(Collectors.joining(", ", "json_object(", ")"));
  }

  /** Each write is then safe only once {@code copied} says so of its sequence number. */
  public void confirmWith(LongFunction<CompletableFuture<Boolean>> copied) {
    database.confirmWith(
        () -> {
          try {
            return copied.apply(latest());
          } catch (IOException e) {
            return CompletableFuture.completedFuture(false);
          }
        });
  }

  /** It blocks. */
  public long latest() throws IOException {
    long[] latest = {0};
    database.blocking(
        connection -> {
          try (Statement sql = connection.createStatement();
              ResultSet row = sql.executeQuery("SELECT max(sequence) FROM replica")) {
            latest[0] = row.next() ? row.getLong(1) : 0;
          }
        });
    return latest[0];
  }

  /** The next changes. It blocks. */
  public Page after(long sequence) throws IOException {
    List<Change> changes = new ArrayList<>();
    long[] last = {sequence};
    database.blocking(
        connection -> {
          try (PreparedStatement sql =
              connection.prepareStatement(
                  "SELECT * FROM replica WHERE sequence > ? ORDER BY sequence LIMIT " + PAGE)) {
            sql.setLong(1, sequence);
            try (ResultSet row = sql.executeQuery()) {
              while (row.next()) {
                last[0] = row.getLong("sequence");
                changes.add(
                    new Change(
                        row.getString("owner"),
                        row.getString("key"),
                        row.getString("content"),
                        row.getLong("version")));
              }
            }
          }
        });
    return new Page(changes, last[0]);
  }

  /** Takes another node's changes. Gives the tables that they changed, once that is on the disk. */
  public CompletableFuture<Optional<Set<String>>> merge(List<Change> changes) {
    Set<String> changed = new HashSet<>();
    return database
        .writeHere(
            connection -> {
              for (Change change : changes) {
                Table table = tables.get(change.table());
                if (table != null && isNews(connection, change)) {
                  apply(connection, table, change);
                  changed.add(table.name());
                }
              }
            })
        .thenApply(stored -> stored ? Optional.of(changed) : Optional.empty());
  }

  public void forgetOldDeletions() {
    var unused =
        database.writeHere(
            connection ->
                execute(
                    connection,
                    "DELETE FROM replica WHERE content IS NULL AND version < "
                        + NOW
                        + " - "
                        + DELETIONS_KEPT.toMillis()));
  }

  /** The content breaks a tie, in the same way on every node. */
  private static boolean isNews(Connection connection, Change change) throws SQLException {
    try (PreparedStatement sql =
        connection.prepareStatement(
            "SELECT 1 FROM replica WHERE owner = ? AND key = ? AND (version, coalesce(content, '')) >= (?, ?)")) {
      sql.setString(1, change.table());
      sql.setString(2, change.key());
      sql.setLong(3, change.version());
      sql.setString(4, Objects.requireNonNullElse(change.content(), ""));
      try (ResultSet known = sql.executeQuery()) {
        return !known.next();
      }
    }
  }

  private static void apply(Connection connection, Table table, Change change) throws SQLException {
    if (change.content() == null) {
      String match =
          table.keys().stream()
              .map(key -> "\"%s\" = ?1 ->> '%1$s'".formatted(key))
              .collect(Collectors.joining(" AND "));
      Rows.run(
          connection,
          "DELETE FROM " + table.name() + " WHERE " + match,
          List.of(List.of(change.key())));
    } else {
      String values =
          table.columns().stream()
              .map(name -> "?1 ->> '" + name + "'")
              .collect(Collectors.joining(", "));
      Rows.run(
          connection,
          "INSERT OR REPLACE INTO " + table.name() + " VALUES (" + values + ")",
          List.of(List.of(change.content())));
    }
    // The trigger has taken it for a change of our own.
    Rows.run(
        connection,
        "DELETE FROM replica WHERE owner = ? AND key = ?",
        List.of(List.of(change.table(), change.key())));
    Rows.run(
        connection,
        "INSERT INTO replica (owner, key, content, version) VALUES (?, ?, ?, ?)",
        List.of(
            Arrays.<@Nullable Object>asList(
                change.table(), change.key(), change.content(), change.version())));
  }

  private static void execute(Connection connection, String command) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      sql.execute(command);
    }
  }
}
