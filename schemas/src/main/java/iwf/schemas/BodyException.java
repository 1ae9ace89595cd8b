package iwf.schemas;

/** A body that cannot be read. The message names the cause, in one short line. */
public final class BodyException extends Exception {
  private static final long serialVersionUID = 1;
  private static final int MAX_LENGTH = 200;

  /** The faults that are counted apart. */
  public enum Kind {
    /** A DOCTYPE, or a reference to an entity that one would have to declare. */
    ENTITY,
    /** In clear, though encryption is demanded. */
    UNPROTECTED,
    OTHER
  }

  private final Kind kind;

  BodyException(String cause) {
    this(Kind.OTHER, cause);
  }

  BodyException(Kind kind, String cause) {
    super(oneLine(cause));
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** A cause may quote the peer, and ends up in logs and headers. */
  private static String oneLine(String cause) {
    String cut = cause.length() > MAX_LENGTH ? cause.substring(0, MAX_LENGTH) + "..." : cause;
    return cut.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
  }
}
