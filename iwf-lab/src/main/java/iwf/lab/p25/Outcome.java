package iwf.lab.p25;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall.Refusal;

/** What became of a call that a radio dialled. */
public sealed interface Outcome {
  /** With the terms in the gateway's 200. */
  record Answered(CallTerms terms) implements Outcome {}

  /** The ISSI has no word for {@code NO_ANSWER}: a radio is told {@code BUSY}. */
  record Refused(Refusal refusal) implements Outcome {}
}
