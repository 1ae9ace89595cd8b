package iwf.server.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Statement;
import java.util.List;
import org.sqlite.SQLiteConfig;

/** {@code history.db}: its tables, and how it is opened. Times are microseconds since 1970. */
final class HistoryFile {
  /** Marks the file as ours, in its header: "IWFH". */
  private static final int APPLICATION_ID = 0x49574648;

  /** Add to the end, and never change a step that has been released. */
  private static final List<String> MIGRATIONS =
      List.of(
          """
          CREATE TABLE calls (
            id            INTEGER PRIMARY KEY,
            kind          TEXT    NOT NULL,
            caller        TEXT,
            caller_name   TEXT,
            target        TEXT,
            target_name   TEXT,
            started       INTEGER NOT NULL,
            ended         INTEGER,
            outcome       TEXT    NOT NULL,
            reason        TEXT,
            urgency       TEXT    NOT NULL,
            transmissions INTEGER NOT NULL,
            losses        INTEGER NOT NULL,
            words         TEXT    NOT NULL
          ) STRICT;
          CREATE INDEX running_calls ON calls (id) WHERE outcome = 'IN_PROGRESS';
          CREATE TABLE transmissions (
            call        INTEGER NOT NULL,
            number      INTEGER NOT NULL,
            started     INTEGER NOT NULL,
            talker      TEXT,
            talker_name TEXT,
            side        TEXT    NOT NULL,
            waited_ms   INTEGER,
            length_ms   INTEGER,
            losses      TEXT    NOT NULL,
            PRIMARY KEY (call, number)
          ) STRICT, WITHOUT ROWID;
          CREATE TABLE events (
            call      INTEGER NOT NULL,
            time      INTEGER NOT NULL,
            layer     TEXT,
            from_lane TEXT,
            to_lane   TEXT,
            label     TEXT,
            reason    TEXT,
            packet    BLOB
          ) STRICT;
          CREATE INDEX events_of_call ON events (call);
          """);

  private final Path path;

  HistoryFile(Path folder) {
    path = folder.toAbsolutePath().resolve("history.db");
  }

  /** Makes or upgrades the file. One that is not ours, or is newer, is left as it is. */
  Connection openToWrite() throws SQLException {
    try {
      // It says who talked to whom. SQLite gives its log the same permissions.
      Files.createFile(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } catch (IOException | UnsupportedOperationException e) {
      // It exists, or SQLite is about to say what is wrong.
    }
    Connection connection = connect(new SQLiteConfig());
    try (Statement sql = connection.createStatement()) {
      long version = ask(sql, "PRAGMA user_version");
      if (ask(sql, "PRAGMA application_id") != APPLICATION_ID
          && ask(sql, "SELECT count(*) FROM sqlite_schema") > 0) {
        throw new SQLNonTransientException("it is another program's database. Move it away");
      } else if (version > MIGRATIONS.size()) {
        throw new SQLNonTransientException(
            "a newer gateway wrote it (schema version " + version + "). Upgrade, or move it away");
      }
      sql.execute("PRAGMA auto_vacuum = INCREMENTAL");
      sql.execute("PRAGMA journal_mode = WAL");
      sql.execute("PRAGMA journal_size_limit = 8388608");
      // A power cut may lose the last seconds, and cannot damage the file.
      sql.execute("PRAGMA synchronous = NORMAL");
      sql.execute("BEGIN IMMEDIATE");
      for (String step : MIGRATIONS.subList((int) version, MIGRATIONS.size())) {
        sql.executeUpdate(step);
      }
      sql.execute("PRAGMA application_id = " + APPLICATION_ID);
      sql.execute("PRAGMA user_version = " + MIGRATIONS.size());
      sql.execute("COMMIT");
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  Connection openToRead() throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    return connect(config);
  }

  private Connection connect(SQLiteConfig config) throws SQLException {
    config.setGetGeneratedKeys(false);
    // As a URI, or the driver would take what follows a ? in the path for options.
    return config.createConnection("jdbc:sqlite:" + path.toUri());
  }

  /** Keeps a damaged file for whoever wants to salvage it, and makes room for a new one. */
  Path setAside() throws IOException {
    Path aside = path.resolveSibling("history.damaged.db");
    for (String suffix : List.of("", "-wal", "-shm")) {
      Path part = Path.of(path + suffix);
      Files.deleteIfExists(Path.of(aside + suffix));
      if (Files.exists(part)) {
        Files.move(part, Path.of(aside + suffix));
      }
    }
    return aside;
  }

  static long ask(Statement sql, String query) throws SQLException {
    try (ResultSet row = sql.executeQuery(query)) {
      return row.next() ? row.getLong(1) : 0;
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
