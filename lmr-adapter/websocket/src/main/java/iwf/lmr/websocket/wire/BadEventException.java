package iwf.lmr.websocket.wire;

/** A fault in a message. Its text never repeats what the peer sent. */
public final class BadEventException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String field;

  /**
   * Names the fault.
   *
   * @param field empty if the message as a whole is at fault
   * @param problem what follows the field's name, such as "is missing"
   */
  public BadEventException(String field, String problem) {
    super(field.isEmpty() ? problem : field + " " + problem, null, false, false);
    this.field = field;
  }

  public String field() {
    return field;
  }
}
