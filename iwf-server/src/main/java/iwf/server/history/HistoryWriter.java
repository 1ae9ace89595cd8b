package iwf.server.history;

import iwf.config.Diagnostics;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import iwf.server.history.CallRecord.Summary;
import iwf.server.history.CallRecord.Transmission;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/** Gathers rows, writes them in batches, and deletes the old. A disk that fails costs only rows. */
final class HistoryWriter {
  private static final Logger log = LoggerFactory.getLogger(HistoryWriter.class);

  /** Left free, since alerts are stored on the same disk. */
  static final long RESERVE = 64 << 20;

  static final Duration RETRY = Duration.ofSeconds(10);

  /** Calls that are kept for another try while nothing can be written. */
  private static final int MAX_UNWRITTEN = 10_000;

  private static final int DELETED_AT_ONCE = 50;
  private static final int DELETIONS_PER_BATCH = 100;

  /** With no layer, it is a packet that the ladder does not show. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  record Event(
      long call,
      long time,
      @Nullable Layer layer,
      @Nullable String from,
      @Nullable String to,
      @Nullable String label,
      @Nullable String reason,
      byte @Nullable [] packet) {}

  private final HistoryFile file;
  private final LongSupplier freeSpace;
  private final Consumer<String> drops;
  private final long bornAt;
  private final Set<Dossier> calls = new LinkedHashSet<>();
  private final List<Event> events = new ArrayList<>();
  private @Nullable Connection connection;
  private long retryAt;
  private volatile boolean failing;

  HistoryWriter(HistoryFile file, LongSupplier freeSpace, Consumer<String> drops, long now) {
    this.file = file;
    this.freeSpace = freeSpace;
    this.drops = drops;
    this.bornAt = now;
  }

  /** Any thread may ask. */
  boolean isWriting() {
    return !failing;
  }

  void changed(Dossier call) {
    if (calls.size() < MAX_UNWRITTEN || !failing) {
      calls.add(call);
    } else if (!calls.contains(call)) {
      drops.accept("write_failed");
    }
  }

  void add(Event event) {
    events.add(event);
  }

  /** Writes what has gathered. Then deletes calls that are too old, or beyond the size. */
  void flush(long now, Diagnostics limits, boolean evenIfIdle) {
    if (connection != null && calls.isEmpty() && events.isEmpty() && !evenIfIdle) {
      return;
    }
    if (now >= retryAt) {
      try {
        write(connection == null ? open() : connection, now, limits);
        if (failing) {
          log.info("Calls are recorded again in {}", file);
        }
        failing = false;
      } catch (SQLException e) {
        failed(e, now);
      }
    }
    if (failing) {
      events.forEach(lost -> drops.accept("write_failed"));
      events.clear();
    }
  }

  private Connection open() throws SQLException {
    Connection opened = file.openToWrite();
    connection = opened;
    run(
        opened,
        "UPDATE calls SET outcome = 'INTERRUPTED', reason = 'The gateway went down.' WHERE outcome = 'IN_PROGRESS' AND id < "
            + bornAt);
    return opened;
  }

  private void write(Connection to, long now, Diagnostics limits) throws SQLException {
    boolean room = freeSpace.getAsLong() >= RESERVE;
    if (room) {
      run(to, "BEGIN");
      insert(to);
      run(to, "COMMIT");
      calls.forEach(Dossier::written);
      calls.clear();
      events.clear();
    }
    prune(to, now - TimeUnit.MICROSECONDS.convert(limits.age()), limits.size());
    if (!room) {
      throw new SQLException("less than " + (RESERVE >> 20) + " MiB of the disk is free");
    }
  }

  private void insert(Connection to) throws SQLException {
    try (PreparedStatement call =
            to.prepareStatement("REPLACE INTO calls VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?)");
        PreparedStatement talk =
            to.prepareStatement("REPLACE INTO transmissions VALUES (?,?,?,?,?,?,?,?,?)");
        PreparedStatement event =
            to.prepareStatement("INSERT INTO events VALUES (?,?,?,?,?,?,?,?)")) {
      for (Dossier dossier : calls) {
        Summary s = dossier.summary();
        row(
            call,
            dossier.id,
            s.kind(),
            id(s.caller()),
            name(s.caller()),
            id(s.target()),
            name(s.target()),
            micros(s.started()),
            micros(s.ended()),
            s.outcome(),
            s.reason(),
            s.urgency(),
            s.transmissions(),
            s.losses(),
            dossier.words());
        for (Map.Entry<Integer, Transmission> numbered : dossier.unwritten().entrySet()) {
          Transmission t = numbered.getValue();
          row(
              talk,
              dossier.id,
              numbered.getKey(),
              micros(t.started()),
              id(t.talker()),
              name(t.talker()),
              t.side(),
              millis(t.waited()),
              millis(t.length()),
              String.join("\n", t.losses()));
        }
      }
      for (Event e : events) {
        row(
            event,
            e.call(),
            e.time(),
            e.layer(),
            e.from(),
            e.to(),
            e.label(),
            e.reason(),
            e.packet());
      }
      call.executeBatch();
      talk.executeBatch();
      event.executeBatch();
    }
  }

  /** A little at a time, so that a shorter limit does not hold new records up. */
  private static void prune(Connection in, long oldest, long size) throws SQLException {
    try (Statement sql = in.createStatement()) {
      long pages = size / HistoryFile.ask(sql, "PRAGMA page_size");
      sql.execute("BEGIN");
      for (int i = 0; i < DELETIONS_PER_BATCH; i++) {
        long used =
            HistoryFile.ask(sql, "PRAGMA page_count")
                - HistoryFile.ask(sql, "PRAGMA freelist_count");
        long last =
            HistoryFile.ask(
                sql,
                "SELECT max(id) FROM (SELECT id FROM calls WHERE id < "
                    + (used > pages ? Long.MAX_VALUE : oldest)
                    + " ORDER BY id LIMIT "
                    + DELETED_AT_ONCE
                    + ")");
        if (last == 0) {
          break;
        }
        sql.execute("DELETE FROM events WHERE call <= " + last);
        sql.execute("DELETE FROM transmissions WHERE call <= " + last);
        sql.execute("DELETE FROM calls WHERE id <= " + last);
      }
      sql.execute("COMMIT");
      // Freed pages are used again. Only a file that is well over its limit is worth shrinking.
      if (HistoryFile.ask(sql, "PRAGMA page_count") > pages + pages / 8) {
        sql.executeUpdate("PRAGMA incremental_vacuum(4096)");
      }
    }
  }

  private void failed(SQLException cause, long now) {
    close();
    retryAt = now + TimeUnit.MICROSECONDS.convert(RETRY);
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xff);
    if (code == SQLiteErrorCode.SQLITE_CORRUPT || code == SQLiteErrorCode.SQLITE_NOTADB) {
      try {
        log.error("{} is damaged. It is kept as {}, and a new one is begun", file, file.setAside());
        retryAt = now;
        open();
        return;
      } catch (IOException | SQLException e) {
        cause.addSuppressed(e);
      }
    }
    if (!failing) {
      log.error("Calls go on, but are not recorded in {}: {}", file, cause.getMessage());
    }
    failing = true;
  }

  /** Rolls back what is not committed. */
  void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      log.warn("Could not close {}: {}", file, e.getMessage());
    }
    connection = null;
  }

  private static void run(Connection in, String command) throws SQLException {
    try (Statement sql = in.createStatement()) {
      sql.execute(command);
    }
  }

  private static void row(PreparedStatement insert, @Nullable Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      insert.setObject(i + 1, values[i] instanceof Enum<?> word ? word.name() : values[i]);
    }
    insert.addBatch();
  }

  private static @Nullable String id(@Nullable Party party) {
    return party == null ? null : party.id();
  }

  private static @Nullable String name(@Nullable Party party) {
    return party == null ? null : party.name();
  }

  private static @Nullable Long micros(@Nullable Instant time) {
    return time == null ? null : CallIds.micros(time);
  }

  private static @Nullable Long millis(@Nullable Duration time) {
    return time == null ? null : time.toMillis();
  }
}
