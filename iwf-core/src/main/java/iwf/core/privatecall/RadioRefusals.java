package iwf.core.privatecall;

import iwf.core.signalling.Refusal;
import iwf.lmr.api.PrivateCall;

/** A radio system's refusals in the core's words, and back. */
final class RadioRefusals {
  private RadioRefusals() {}

  static Refusal fromRadio(PrivateCall.Refusal refusal) {
    return switch (refusal) {
      case BUSY -> Refusal.BUSY;
      case DECLINED -> Refusal.DECLINED;
      case NO_ANSWER -> Refusal.NO_ANSWER;
      case UNREACHABLE -> Refusal.CALLEE_NOT_FOUND;
      case NOT_ALLOWED -> Refusal.MAY_NOT_BE_CALLED;
      case FAILED -> Refusal.NOBODY_AVAILABLE;
    };
  }

  static PrivateCall.Refusal toRadio(Refusal refusal) {
    return switch (refusal) {
      case BUSY -> PrivateCall.Refusal.BUSY;
      case DECLINED -> PrivateCall.Refusal.DECLINED;
      case NO_ANSWER, NOBODY_AVAILABLE, FORWARDED, TOO_MANY_FORWARDINGS ->
          PrivateCall.Refusal.NO_ANSWER;
      case CALLEE_NOT_FOUND, UNKNOWN_USER, NO_SERVICE_SETTINGS, CALLEE_UNCLEAR ->
          PrivateCall.Refusal.UNREACHABLE;
      case MAY_NOT_BE_CALLED,
          MAY_NOT_BE_CALLED_BY_USER,
          MAY_NOT_BE_CALLED_BY_ALIAS,
          NOT_AUTHORISED ->
          PrivateCall.Refusal.NOT_ALLOWED;
      default -> PrivateCall.Refusal.FAILED;
    };
  }
}
