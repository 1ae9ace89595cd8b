package iwf.security;

/** A key could not be sent or received. The message names the cause, and holds no secret. */
public final class KeyException extends Exception {
  private static final long serialVersionUID = 1;

  public KeyException(String cause) {
    super(cause);
  }
}
