package iwf.server.store;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite. The driver unpacks it, and deletes the copy only when the JVM exits normally. The
 * gateway halts, so each start would leave a megabyte behind.
 */
final class NativeLibrary {
  private static final String FOLDER = "org.sqlite.tmpdir";

  private static boolean loaded;

  private NativeLibrary() {}

  static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    String parent = System.getProperty(FOLDER, System.getProperty("java.io.tmpdir"));
    try {
      Path folder = Files.createTempDirectory(Path.of(parent), "iwf-sqlite");
      try {
        System.setProperty(FOLDER, folder.toString());
        loaded = SQLiteJDBCLoader.initialize();
      } finally {
        System.setProperty(FOLDER, parent);
        delete(folder);
      }
    } catch (Exception | LinkageError e) {
      throw new IOException(
          "SQLite cannot be unpacked and loaded in "
              + parent
              + " ("
              + e
              + "). Add -D"
              + FOLDER
              + "=FOLDER to IWF_JAVA_OPTIONS, with a folder that is writable and not mounted noexec",
          e);
    }
  }

  private static void delete(Path folder) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
