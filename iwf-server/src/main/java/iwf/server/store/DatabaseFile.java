package iwf.server.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** Opens, checks and upgrades the file, or says why not and leaves it as it was. */
final class DatabaseFile {
  private static final String RESTORE =
      "Restore it from a backup, or move it away to start without what it holds";

  private final Path path;

  DatabaseFile(Path folder) {
    path = folder.toAbsolutePath().resolve("gateway.db");
  }

  /** The connection holds the file's lock until it is closed, or the process ends. */
  Connection open(List<String> migrations) throws IOException {
    NativeLibrary.load();
    Path folder = path.resolveSibling("");
    try {
      makeFolder(folder);
    } catch (IOException e) {
      throw new IOException(
          "the state folder "
              + folder
              + " cannot be made ("
              + e
              + "). Set gateway.state to a folder that the gateway may write to",
          e);
    }
    keepPrivate();
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setBusyTimeout(0);
      // As a URI, or the driver would take what follows a ? in the path for options.
      Connection connection = config.createConnection("jdbc:sqlite:" + path.toUri());
      try (Statement sql = connection.createStatement()) {
        prepare(sql, migrations);
        return connection;
      } catch (SQLException | IOException e) {
        connection.close(); // Rolls back.
        throw e;
      }
    } catch (SQLException e) {
      throw explain(e);
    }
  }

  /** It holds clients' keys. SQLite gives its journal the same permissions. */
  private void keepPrivate() {
    try {
      Files.createFile(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } catch (IOException | UnsupportedOperationException e) {
      // It exists, and the operator's choice stands; or SQLite is about to say what is wrong.
    }
  }

  /** A new folder survives a power cut only once its parent has been synced. */
  private static void makeFolder(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      makeFolder(parent);
      Files.createDirectories(folder);
      try (FileChannel entries = FileChannel.open(parent)) {
        entries.force(true);
      }
    }
  }

  private void prepare(Statement sql, List<String> migrations) throws SQLException, IOException {
    sql.execute("PRAGMA locking_mode = EXCLUSIVE");
    sql.execute("PRAGMA synchronous = EXTRA");
    sql.execute("BEGIN EXCLUSIVE");
    int version = Integer.parseInt(ask(sql, "PRAGMA user_version"));
    int owner = Integer.parseInt(ask(sql, "PRAGMA application_id"));
    boolean blank =
        owner == 0 && version == 0 && ask(sql, "SELECT count(*) FROM sqlite_schema").equals("0");
    if (!blank && (owner != Schema.APPLICATION_ID || version < 1)) {
      throw new IOException(
          path + " is another program's database. Move it away, or change gateway.state");
    } else if (version > migrations.size()) {
      throw new IOException(
          path
              + " has schema version "
              + version
              + ", and this gateway reads up to version "
              + migrations.size()
              + ". Upgrade the gateway, or restore a backup that this version made");
    }
    String verdict = ask(sql, "PRAGMA integrity_check(1)");
    if (!verdict.equals("ok")) {
      throw new SQLDataException(verdict.replace('\n', ' '));
    }
    for (String step : migrations.subList(version, migrations.size())) {
      sql.executeUpdate(step);
    }
    // Even if unchanged, so that a file that cannot be written is found now.
    sql.execute("PRAGMA application_id = " + Schema.APPLICATION_ID);
    sql.execute("PRAGMA user_version = " + migrations.size());
    sql.execute("COMMIT");
  }

  private static String ask(Statement sql, String query) throws SQLException {
    try (ResultSet row = sql.executeQuery(query)) {
      row.next();
      return row.getString(1);
    }
  }

  /** For the operator, at start-up. */
  IOException explain(SQLException e) {
    String detail = " (" + e.getMessage() + "). ";
    String problem =
        switch (SQLiteErrorCode.getErrorCode(e.getErrorCode())) {
          case SQLITE_BUSY, SQLITE_LOCKED ->
              " is in use by another gateway or program. Stop that one, or give each gateway its own gateway.state";
          case SQLITE_CANTOPEN, SQLITE_READONLY, SQLITE_PERM ->
              " cannot be written"
                  + detail
                  + "Let the gateway write to it and to its folder, or change gateway.state";
          case SQLITE_FULL, SQLITE_IOERR ->
              " cannot be read or written" + detail + "Check the disk, and that it has free space";
          default -> " is damaged" + detail + RESTORE;
        };
    return new IOException(path + problem, e);
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
