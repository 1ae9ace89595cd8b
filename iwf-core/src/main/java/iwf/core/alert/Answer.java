package iwf.core.alert;

/**
 * What became of one attempt to tell somebody.
 *
 * @param cause for the log
 */
public record Answer(Verdict verdict, String cause) {
  public static final Answer DELIVERED = new Answer(Verdict.DELIVERED, "");

  /** What it means for the next attempt. */
  public enum Verdict {
    DELIVERED,
    /** No answer, or one that says to try later. */
    FAILED,
    /** The far end does not know the user, or its affiliation. Just after a restart, none does. */
    STRANGER,
    /** It understood, and says that this is not allowed. */
    DENIED,
    /** Any other refusal. */
    REFUSED
  }

  public static Answer failed(String cause) {
    return new Answer(Verdict.FAILED, cause);
  }

  public boolean is(Verdict expected) {
    return verdict == expected;
  }
}
