package iwf.core.desk;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.Answer;
import java.util.function.Consumer;

/** A MESSAGE that is worth a few attempts, and would mislead if it came much later. */
final class Note implements Errand {
  static final int MAX_ATTEMPTS = 5;

  private final AlertSignalling signalling;
  private final String what;
  private final AlertMessage message;
  private int attempts;

  Note(AlertSignalling signalling, String what, AlertMessage message) {
    this.signalling = signalling;
    this.what = what;
    this.message = message;
  }

  @Override
  public void attempt(Consumer<Answer> answer) {
    attempts++;
    signalling.send(message, answer);
  }

  @Override
  public boolean isSettledBy(Answer answer) {
    boolean mayMend = answer.is(Answer.Verdict.FAILED) || answer.is(Answer.Verdict.STRANGER);
    return !mayMend || attempts >= MAX_ATTEMPTS;
  }

  @Override
  public String toString() {
    return what + " to " + message.addressee();
  }
}
