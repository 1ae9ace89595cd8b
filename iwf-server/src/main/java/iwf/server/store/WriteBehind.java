package iwf.server.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers changes while one write is under way, so that a storm of them costs a few. */
final class WriteBehind<K, V> {
  interface Writer<K, V> {
    void write(Connection connection, Map<K, V> changes) throws SQLException;
  }

  private final Database database;
  private final Writer<K, V> writer;

  // Guarded by this.
  private Map<K, V> changes = new LinkedHashMap<>();
  private List<Runnable> waiting = new ArrayList<>();
  private boolean writing;

  WriteBehind(Database database, Writer<K, V> writer) {
    this.database = database;
    this.writer = writer;
  }

  /** {@code done} runs after the attempt, whether or not it worked. */
  synchronized void change(K key, V value, Runnable done) {
    changes.put(key, value);
    waiting.add(done);
    if (!writing) {
      flush();
    }
  }

  private synchronized void flush() {
    Map<K, V> batch = changes;
    List<Runnable> told = waiting;
    changes = new LinkedHashMap<>();
    waiting = new ArrayList<>();
    writing = true;
    var unused =
        database
            .write(connection -> writer.write(connection, batch))
            .thenAccept(
                stored -> {
                  told.forEach(Runnable::run);
                  written(stored ? Map.of() : batch);
                });
  }

  /** What the disk did not take goes with the next change. */
  private synchronized void written(Map<K, V> failed) {
    failed.forEach(changes::putIfAbsent);
    writing = false;
    if (!waiting.isEmpty()) {
      flush();
    }
  }
}
