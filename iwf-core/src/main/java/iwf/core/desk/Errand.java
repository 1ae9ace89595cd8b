package iwf.core.desk;

import iwf.core.alert.Answer;
import java.time.Duration;
import java.util.function.Consumer;

/** Something to tell somebody, which may take many attempts. Its text is for the log. */
interface Errand {
  /** Longer than a SIP transaction or an alert tone can take. */
  Duration LONG_PATIENCE = Duration.ofSeconds(45);

  void attempt(Consumer<Answer> answer);

  /** Takes the answer to an attempt. False asks for another. */
  boolean isSettledBy(Answer answer);

  /** After this long, an attempt with no answer has failed. */
  default Duration patience() {
    return LONG_PATIENCE;
  }
}
