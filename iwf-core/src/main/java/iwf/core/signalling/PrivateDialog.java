package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.lmr.api.CallTerms;
import java.util.Set;

/** A private call that a peer asks for. It gets one answer, unless the peer withdraws first. */
public interface PrivateDialog extends Dialog {
  void ringing();

  /**
   * The answer lists the terms, and names who took the call.
   *
   * @param report follows the ACK, unless it is {@link Report#NONE}
   */
  void accept(LocalMedia media, CallTerms terms, McpttId callee, Report report);

  void refuse(Refusal refusal);

  /** The indicators say how things stand (TS 24.379 6.3.3.1.14). */
  void refuse(Refusal refusal, Indicators standing);

  /**
   * Lists the offer's values on every axis but the unsupported ones, of which there is one or more.
   */
  void refuse(CallTerms offered, Set<Axis> unsupported);
}
