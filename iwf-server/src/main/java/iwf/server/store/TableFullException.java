package iwf.server.store;

import java.sql.SQLException;

/** A write would take a table past its bound. */
final class TableFullException extends SQLException {
  private static final long serialVersionUID = 1;

  TableFullException(String message) {
    super(message);
  }
}
