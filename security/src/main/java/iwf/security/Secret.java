package iwf.security;

/** A password, token or key as text. It cannot reach a log by accident. */
public record Secret(String reveal) {
  @Override
  public String toString() {
    return "(hidden)";
  }
}
