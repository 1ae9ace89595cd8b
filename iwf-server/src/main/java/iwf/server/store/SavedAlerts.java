package iwf.server.store;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertStore;
import iwf.core.alert.Delivery;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The alert desk's tables. The desk bounds them. */
public final class SavedAlerts implements AlertStore {
  private static final Logger log = LoggerFactory.getLogger(SavedAlerts.class);

  private interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private record Table<K, V>(
      String name,
      List<String> keyColumns,
      Function<K, List<@Nullable Object>> key,
      Function<V, List<@Nullable Object>> values) {}

  private static final Table<Subject, Alert> ALERTS =
      new Table<>("alerts", List.of("target", "user_id"), AlertRows::key, AlertRows::values);
  private static final Table<Delivery.Key, Delivery> DELIVERIES =
      new Table<>(
          "alert_deliveries",
          List.of("target", "user_id", "system", "unit", "recipient"),
          AlertRows::key,
          AlertRows::values);
  private static final Table<McpttId, Condition> CONDITIONS =
      new Table<>("group_conditions", List.of("group_id"), AlertRows::key, AlertRows::values);

  private final Database database;
  private final Executor replies;

  /** The outcome of each write is told on {@code replies}. */
  public SavedAlerts(Database database, Executor replies) {
    this.database = database;
    this.replies = replies;
  }

  /** Reads everything. It blocks, so it is not for an event loop. */
  public Saved load() throws IOException {
    Saved saved = new Saved(new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>());
    database.blocking(
        connection -> {
          saved.alerts().addAll(read(connection, ALERTS, AlertRows::alert));
          saved.deliveries().addAll(read(connection, DELIVERIES, AlertRows::delivery));
          read(connection, CONDITIONS, AlertRows::condition)
              .forEach(row -> saved.conditions().put(row.getKey(), row.getValue()));
        });
    return saved;
  }

  @Override
  public void write(Batch batch, Consumer<Boolean> done) {
    var unused =
        database
            .write(
                connection -> {
                  apply(connection, ALERTS, batch.alerts());
                  apply(connection, DELIVERIES, batch.deliveries());
                  apply(connection, CONDITIONS, batch.conditions());
                })
            .thenAccept(stored -> replies.execute(() -> done.accept(stored)));
  }

  /** One row that makes no sense must not keep the other emergencies from being delivered. */
  private static <T> List<T> read(Connection connection, Table<?, ?> table, Reader<T> reader)
      throws SQLException {
    List<T> all = new ArrayList<>();
    String query = "SELECT rowid, * FROM " + table.name() + " ORDER BY rowid";
    try (PreparedStatement sql = connection.prepareStatement(query);
        ResultSet row = sql.executeQuery()) {
      while (row.next()) {
        try {
          all.add(reader.read(row));
        } catch (IllegalArgumentException e) {
          log.error(
              "Row {} of {} is kept, unused: {}", row.getLong(1), table.name(), e.getMessage());
        }
      }
    }
    return all;
  }

  private static <K, V> void apply(
      Connection connection, Table<K, V> table, Map<K, Optional<V>> changes) throws SQLException {
    List<List<@Nullable Object>> saved = new ArrayList<>();
    List<List<@Nullable Object>> removed = new ArrayList<>();
    changes.forEach(
        (key, value) -> {
          List<@Nullable Object> row = table.key().apply(key);
          value.map(table.values()).ifPresent(row::addAll);
          (value.isPresent() ? saved : removed).add(row);
        });
    if (!saved.isEmpty()) {
      String blanks = String.join(",", Collections.nCopies(saved.get(0).size(), "?"));
      Rows.run(
          connection, "INSERT OR REPLACE INTO " + table.name() + " VALUES (" + blanks + ")", saved);
    }
    if (!removed.isEmpty()) {
      String match = String.join(" = ? AND ", table.keyColumns()) + " = ?";
      Rows.run(connection, "DELETE FROM " + table.name() + " WHERE " + match, removed);
    }
  }
}
