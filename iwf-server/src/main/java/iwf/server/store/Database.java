package iwf.server.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What must survive a restart: one SQLite file, written by a thread of its own. */
public final class Database implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Database.class);

  static final int MAX_WAITING = 256;

  /** Statements that take effect together or not at all. */
  interface Transaction {
    void run(Connection connection) throws SQLException;
  }

  /** It must be quick, since writes wait for it. */
  interface Query<T> {
    T run(Connection connection) throws SQLException;
  }

  private final DatabaseFile file;
  private final Consumer<String> drops;
  private final ThreadPoolExecutor writer;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  private volatile Supplier<CompletableFuture<Boolean>> copying =
      () -> CompletableFuture.completedFuture(true);

  /** Guarded by {@code this}. */
  private final Connection connection;

  private Database(DatabaseFile file, Connection connection, Consumer<String> drops) {
    this.file = file;
    this.connection = connection;
    this.drops = drops;
    this.writer =
        new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), Database::thread) {
          @Override
          protected void terminated() {
            disconnect();
          }
        };
  }

  /**
   * Makes the folder and the file if need be. It blocks, so it is not for an event loop.
   *
   * @param drops told, on any thread, why a write was not made: {@code queue_full}, {@code
   *     table_full}, {@code write_failed} or {@code closed}
   * @throws IOException with the path, the cause and the remedy
   */
  public static Database open(Path folder, Consumer<String> drops) throws IOException {
    return open(folder, drops, Schema.MIGRATIONS);
  }

  static Database open(Path folder, Consumer<String> drops, List<String> migrations)
      throws IOException {
    DatabaseFile file = new DatabaseFile(folder);
    return new Database(file, file.open(migrations), drops);
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "store");
    thread.setDaemon(true);
    return thread;
  }

  /** Runs on the caller's thread, and blocks. */
  void blocking(Transaction transaction) throws IOException {
    try {
      commit(transaction);
    } catch (SQLException e) {
      throw file.explain(e);
    }
  }

  /** Never blocks. The result is true once the change would survive a power cut. */
  CompletableFuture<Boolean> write(Transaction transaction) {
    return onWriter(
        () -> attempt(transaction) ? copying.get() : CompletableFuture.completedFuture(false));
  }

  /** Completes once all that was written before it is safe, or has failed. */
  public CompletableFuture<Boolean> flush() {
    return write(connection -> {});
  }

  /** As {@link #write}, whatever becomes of it on a cluster's other nodes. */
  CompletableFuture<Boolean> writeHere(Transaction transaction) {
    return onWriter(() -> CompletableFuture.completedFuture(attempt(transaction)));
  }

  /** From now on, a write is safe only once this says so too. It is asked just after the commit. */
  void confirmWith(Supplier<CompletableFuture<Boolean>> copies) {
    copying = copies;
  }

  private CompletableFuture<Boolean> onWriter(Supplier<CompletableFuture<Boolean>> step) {
    try {
      CompletableFuture<Boolean> result = new CompletableFuture<>();
      writer.execute(
          () -> {
            var unused = step.get().thenAccept(result::complete);
          });
      return result;
    } catch (RejectedExecutionException e) {
      drops.accept(writer.isShutdown() ? "closed" : "queue_full");
      return CompletableFuture.completedFuture(false);
    }
  }

  /** Never blocks. It follows the writes that already wait, and so sees them. */
  <T> CompletableFuture<T> read(Query<T> query) {
    try {
      return CompletableFuture.supplyAsync(() -> ask(query), writer);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(new IOException("the database is busy or closed"));
    }
  }

  private synchronized <T> T ask(Query<T> query) {
    try {
      return query.run(connection);
    } catch (SQLException e) {
      throw new CompletionException(file.explain(e));
    }
  }

  private boolean attempt(Transaction transaction) {
    try {
      commit(transaction);
      return true;
    } catch (SQLException | RuntimeException e) {
      log.error("A change was not saved in {}: {}", file, e.toString());
      drops.accept(e instanceof TableFullException ? "table_full" : "write_failed");
      return false;
    }
  }

  private synchronized void commit(Transaction transaction) throws SQLException {
    execute("BEGIN");
    try {
      transaction.run(connection);
      execute("COMMIT");
    } catch (SQLException | RuntimeException e) {
      try {
        execute("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  private void execute(String command) throws SQLException {
    try (Statement sql = connection.createStatement()) {
      sql.execute(command);
    }
  }

  /** Takes no more writes. Completes when those that wait are made, and the file is released. */
  public CompletableFuture<Void> stop() {
    writer.shutdown();
    return closed.copy();
  }

  /** The same, and waits. */
  @Override
  public void close() {
    stop().join();
  }

  private synchronized void disconnect() {
    try {
      connection.close();
    } catch (SQLException e) {
      log.warn("Could not close {}: {}", file, e.toString());
    } finally {
      closed.complete(null);
    }
  }
}
