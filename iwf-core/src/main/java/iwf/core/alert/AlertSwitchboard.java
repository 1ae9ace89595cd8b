package iwf.core.alert;

import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;

/** Takes the MESSAGEs about alerts that MCPTT systems send. */
public interface AlertSwitchboard {
  /** The answer, given once. */
  interface Reply {
    void accept();

    /** The indicators say how things stand. */
    void refuse(Refusal refusal, Indicators standing);

    default void refuse(Refusal refusal) {
      refuse(refusal, Indicators.NONE);
    }
  }

  void received(AlertMessage message, Reply reply);
}
