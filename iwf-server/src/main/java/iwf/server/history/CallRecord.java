package iwf.server.history;

import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One call: who talked, and what passed between the gateway and its peers. */
public record CallRecord(Summary summary, List<Transmission> transmissions, List<Event> ladder) {
  /** The gateway's own lane. The others bear the names of radio systems and MCPTT peers. */
  public static final String GATEWAY = "Gateway";

  /** The side of a talker who is on no radio system. */
  public static final String MCPTT = "MCPTT";

  /** An alert's record runs from its raising to its end. */
  public enum Kind {
    GROUP,
    PRIVATE,
    ALERT
  }

  /** How a call stands. */
  public enum Outcome {
    IN_PROGRESS,
    COMPLETED,
    /** Refused, by us or a peer, or never set up. */
    FAILED,
    /** The gateway went down without ending it. */
    INTERRUPTED
  }

  /** What an arrow of the ladder stands for. */
  public enum Layer {
    SIP,
    FLOOR,
    RADIO,
    CALL
  }

  /** A user or a group, with the name that the settings gave it at the time. */
  public record Party(String id, @Nullable String name) {
    @Override
    public String toString() {
      return name == null ? id : name;
    }
  }

  /**
   * A line in a list of calls.
   *
   * @param target the group, or the user who was called
   * @param reason why it ended or failed, in plain words
   * @param urgency the highest that it reached
   * @param losses how often a transmission was not heard somewhere, or a member was not reached
   */
  public record Summary(
      String id,
      Kind kind,
      @Nullable Party caller,
      @Nullable Party target,
      Instant started,
      @Nullable Instant ended,
      Outcome outcome,
      @Nullable String reason,
      Urgency urgency,
      int transmissions,
      int losses) {}

  /**
   * One press of a talk button.
   *
   * @param side a radio system, or {@link #MCPTT}
   * @param waited for the floor; null if it was never passed on
   * @param length null while it lasts, and if it was never passed on
   * @param losses who did not hear it, or all of it, and why, in plain words
   */
  public record Transmission(
      Instant started,
      @Nullable Party talker,
      String side,
      @Nullable Duration waited,
      @Nullable Duration length,
      List<String> losses) {}

  /**
   * An arrow of the ladder, or a note on one lane if {@code from} equals {@code to}.
   *
   * @param reason of a refusal or a loss, in plain words
   * @param message the text of a SIP message, with its secrets masked
   */
  public record Event(
      Instant time,
      Layer layer,
      String from,
      String to,
      String label,
      @Nullable String reason,
      @Nullable String message) {}
}
