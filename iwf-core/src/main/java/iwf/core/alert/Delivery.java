package iwf.core.alert;

import org.jspecify.annotations.Nullable;

/**
 * What one recipient has been told of a subject, or is still to be.
 *
 * @param news null for the alert itself, as it stands when it is sent
 */
public record Delivery(Key key, Status status, @Nullable News news) {
  /** Each has one delivery at a time, so a later word never overtakes an earlier one. */
  public record Key(Subject subject, Recipient recipient) {}

  /** An errand that makes a delivery, as a journal may know it. */
  public interface Errand {
    Key key();

    /** False if it carries later news, such as a cancellation. */
    boolean isAlert();
  }

  /** Only the alert's own delivery is kept once it is no longer pending. */
  public enum Status {
    PENDING,
    DELIVERED,
    REFUSED
  }
}
