package iwf.security;

import org.jspecify.annotations.Nullable;

/** A key could not be sent or received. The message names the cause, and holds no secret. */
public final class KeyException extends Exception {
  private static final long serialVersionUID = 1;

  private final @Nullable String reason;

  public KeyException(String cause) {
    this(null, cause);
  }

  KeyException(@Nullable String reason, String cause) {
    super(cause);
    this.reason = reason;
  }

  /** What it is counted as, if it has a count of its own. */
  @Nullable String reason() {
    return reason;
  }
}
