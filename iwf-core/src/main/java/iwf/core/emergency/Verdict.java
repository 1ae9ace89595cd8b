package iwf.core.emergency;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A controlling function's answer to what a request says of emergency.
 *
 * @param refusal null if it is accepted
 * @param standing how things stand, if not as asked
 */
public record Verdict(@Nullable Refusal refusal, Indicators standing) {
  public static final Verdict AS_ASKED = new Verdict(null, Indicators.NONE);

  /**
   * The checks on an INVITE. Some clients set every indicator to false in an ordinary call, which
   * is neither wrong nor a cancellation.
   */
  public static Verdict onInvitation(
      Directory directory, McpttId user, Indicators asked, Condition condition) {
    if (asked.declared() != Urgency.NORMAL || asked.raisesAlert()) {
      return onChange(directory, user, asked);
    }
    Urgency claimed = Objects.requireNonNullElse(asked.priority(), Urgency.NORMAL);
    return claimed.outranks(condition.urgency())
        ? new Verdict(Refusal.URGENCY_NOT_ALLOWED, Indicators.NONE)
        : AS_ASKED;
  }

  /** The checks of TS 24.379 6.3.3.1.17 and 6.3.3.1.13, with the 403 body of 6.3.3.1.14. */
  public static Verdict onChange(Directory directory, McpttId user, Indicators asked) {
    Urgency declared = asked.declared();
    if (!asked.isValidRequest()) {
      return new Verdict(Refusal.INVALID_INDICATORS, Indicators.NONE);
    }
    if (!directory.mayDeclare(user, declared)) {
      Indicators no = Indicators.stating(declared, false);
      return new Verdict(
          Refusal.URGENCY_NOT_ALLOWED, declared == Urgency.EMERGENCY ? no.withAlert(false) : no);
    }
    return AS_ASKED;
  }
}
