package iwf.lmr.p25.wire;

import iwf.lmr.api.Urgency;
import iwf.sip.stack.SipRequest;

/** The Priority header of an INVITE: {@code 4;e} is an emergency, and {@code 4;a} is not. */
public final class Priority {
  private static final String HEADER = "Priority";

  private Priority() {}

  public static SipRequest add(SipRequest invite, int level, boolean emergency) {
    return invite.add(HEADER, level + (emergency ? ";e" : ";a"));
  }

  /** A re-INVITE without the header leaves the call as it was {@code before}. */
  public static boolean isEmergency(SipRequest invite, boolean before) {
    return invite.value(HEADER).map(value -> value.parameter("e").isPresent()).orElse(before);
  }

  public static Urgency of(SipRequest invite) {
    return isEmergency(invite, false) ? Urgency.EMERGENCY : Urgency.NORMAL;
  }
}
