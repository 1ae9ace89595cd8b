package iwf.core.alert;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import org.jspecify.annotations.Nullable;

/** Every step of an alert, for the log and the metrics. */
public interface AlertJournal {
  /** What somebody should look into. */
  enum Trouble {
    /** An alarm names a talkgroup that no group carries. */
    NO_GROUP,
    CRITERION_IGNORED,
    /** An ad hoc alert's criteria choose nobody, so stand-ins are told. */
    NOBODY_MATCHES,
    NOBODY_TO_TELL,
    /** What was stored names a group or a system that the settings no longer have. */
    STRANDED,
    NOT_STORED
  }

  void raised(Alert alert, int recipients);

  void repeated(Alert alert, boolean sentAgain);

  /** Its state or its addressees have changed, or it is back after a restart. */
  void stands(Alert alert);

  void ended(Alert alert, McpttId by);

  /** We refuse a user's request. */
  void refused(@Nullable McpttId target, McpttId user, Refusal refusal);

  /**
   * One attempt is over.
   *
   * @param errand what was to be told to whom
   * @param last no other attempt follows
   */
  void attempted(Object errand, Answer answer, int attempts, boolean last);

  /** Another system says who is in an ad hoc alert of one of our radios. */
  void listed(AlertMessage.Participants lists);

  void trouble(Trouble trouble, String about);

  void alertsActive(int count);

  void deliveriesPending(int count);
}
