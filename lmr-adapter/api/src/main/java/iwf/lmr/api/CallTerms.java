package iwf.lmr.api;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a private call is run. Start with {@link #USUAL} and change the rest. */
public final class CallTerms {
  /** One talker at a time, the caller first, and no ringing. */
  public static final CallTerms USUAL = new CallTerms(false, true, false, Urgency.NORMAL);

  private final boolean duplex;
  private final boolean callerTalksFirst;
  private final boolean manualAnswer;
  private final Urgency urgency;

  private CallTerms(
      boolean duplex, boolean callerTalksFirst, boolean manualAnswer, Urgency urgency) {
    this.urgency = urgency;
    this.duplex = duplex;
    this.callerTalksFirst = callerTalksFirst;
    this.manualAnswer = manualAnswer;
  }

  public CallTerms withDuplex(boolean duplex) {
    return new CallTerms(duplex, callerTalksFirst, manualAnswer, urgency);
  }

  public CallTerms withCallerTalkingFirst(boolean callerTalksFirst) {
    return new CallTerms(duplex, callerTalksFirst, manualAnswer, urgency);
  }

  public CallTerms withManualAnswer(boolean manualAnswer) {
    return new CallTerms(duplex, callerTalksFirst, manualAnswer, urgency);
  }

  public CallTerms withUrgency(Urgency urgency) {
    return new CallTerms(duplex, callerTalksFirst, manualAnswer, urgency);
  }

  /** That with which the call is placed. {@link Channel#urgencyChanged} tells of later ones. */
  public Urgency urgency() {
    return urgency;
  }

  /** Both talk at once, with no floor control. */
  public boolean isDuplex() {
    return duplex;
  }

  /** Never in a duplex call, where nobody is first. */
  public boolean callerTalksFirst() {
    return callerTalksFirst && !duplex;
  }

  /** The callee rings until its user answers. */
  public boolean isManualAnswer() {
    return manualAnswer;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CallTerms that
        && duplex == that.duplex
        && callerTalksFirst() == that.callerTalksFirst()
        && manualAnswer == that.manualAnswer
        && urgency == that.urgency;
  }

  @Override
  public int hashCode() {
    return Objects.hash(duplex, callerTalksFirst(), manualAnswer, urgency);
  }

  @Override
  public String toString() {
    String floor = duplex ? "duplex" : callerTalksFirst ? "caller first" : "callee first";
    return floor
        + (manualAnswer ? ", manual answer" : ", automatic answer")
        + (urgency == Urgency.NORMAL ? "" : ", " + urgency);
  }
}
