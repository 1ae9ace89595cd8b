package iwf.server.history;

import java.nio.file.Path;
import java.sql.SQLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the records of calls. */
public final class Records {
  private static final Logger log = LoggerFactory.getLogger(Records.class);

  private final HistoryFile file;

  public Records(Path folder) {
    file = new HistoryFile(folder);
  }

  /** Once the state folder exists. A file that cannot be opened stops nothing else. */
  public void start() {
    try {
      file.openToWrite().close();
    } catch (SQLException e) {
      log.error("Calls are not recorded in {}: {}", file, e.getMessage());
    }
  }

  public History history() {
    return new StoredHistory(file, () -> {});
  }
}
