package iwf.lmr.p25.wire;

import iwf.lmr.api.PrivateCall.Refusal;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipResponse;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ISSI's refusals that we send, or that mean more than their SIP status says. */
public enum Rejection {
  CALLER_NOT_REGISTERED(403, 0x14, "Calling SU not registered", Refusal.NOT_ALLOWED),
  CALLEE_NOT_REGISTERED(403, 0x15, "Called SU not registered", Refusal.UNREACHABLE),
  NOT_ALLOWED(403, 0x16, "Calling SU not authorized", Refusal.NOT_ALLOWED),
  GROUP_NOT_ALLOWED(403, 0x1A, "SG not authorized", Refusal.NOT_ALLOWED),
  UNSUPPORTED(403, 0x1C, "Feature not supported", Refusal.FAILED),
  ENCRYPTED(403, 0x2B, "Protected mode refused", Refusal.FAILED),
  CLEAR(403, 0x2C, "Clear mode refused", Refusal.FAILED),
  UNKNOWN_CALLER(404, 0x1E, "Unknown calling SU", Refusal.NOT_ALLOWED),
  UNKNOWN_CALLEE(404, 0x1F, "Unknown called SU", Refusal.UNREACHABLE),
  UNKNOWN_GROUP(404, 0x21, "Unknown target group", Refusal.UNREACHABLE),
  UNKNOWN_UNIT(404, 0x22, "Unknown SU", Refusal.UNREACHABLE),
  CALLEE_NOT_HERE(404, 0x23, "Called SU not registered here", Refusal.UNREACHABLE),
  BUSY(486, 0x29, "Called SU is busy", Refusal.BUSY),
  DECLINED(486, 0x2A, "Called SU refuses the call", Refusal.DECLINED),
  COLLIDING_CALL(603, 0x28, "Colliding call", Refusal.BUSY),
  NO_PORT(606, 0x0A, "No RTP resources", Refusal.FAILED),
  NO_CHANNEL(606, 0x0B, "No RF resources", Refusal.FAILED);

  private static final String PREFIX = "TIA-P25-ISSI-";
  private static final Pattern CODE =
      Pattern.compile(PREFIX + "(?:0x)?(\\p{XDigit}{1,2})\\b", Pattern.CASE_INSENSITIVE);

  private final int status;
  private final int code;
  private final String text;
  private final Refusal meaning;

  Rejection(int status, int code, String text, Refusal meaning) {
    this.status = status;
    this.code = code;
    this.text = text;
    this.meaning = meaning;
  }

  /** The ISSI has one code for a callee that is busy and one that does not respond. */
  public static Rejection of(Refusal refusal) {
    return switch (refusal) {
      case BUSY, NO_ANSWER -> BUSY;
      case DECLINED -> DECLINED;
      case UNREACHABLE -> CALLEE_NOT_HERE;
      case NOT_ALLOWED -> NOT_ALLOWED;
      case FAILED -> NO_CHANNEL;
    };
  }

  /** The one that a response's Warning names. */
  public static Optional<Rejection> in(SipResponse response) {
    Matcher warning = CODE.matcher(String.join(",", response.list("Warning")));
    int code = warning.find() ? Integer.parseInt(warning.group(1), 16) : -1;
    return Arrays.stream(values()).filter(each -> each.code == code).findFirst();
  }

  /**
   * What a refusal of a unit-to-unit call means.
   *
   * @param rang whether the callee has rung, which tells a timeout from an absence
   */
  public static Refusal meaning(SipResponse response, boolean rang) {
    Refusal ofStatus =
        switch (response.status()) {
          case 403 -> Refusal.NOT_ALLOWED;
          case 404, 410, 604 -> Refusal.UNREACHABLE;
          case 408, 480, 487 -> rang ? Refusal.NO_ANSWER : Refusal.UNREACHABLE;
          case 486, 600 -> Refusal.BUSY;
          case 603 -> Refusal.DECLINED;
          default -> Refusal.FAILED;
        };
    return in(response).map(rejection -> rejection.meaning).orElse(ofStatus);
  }

  public int status() {
    return status;
  }

  /** For counting. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public SipResponse response(ServerTransaction transaction, RfssName sender) {
    String warning = "%s%X:%s".formatted(PREFIX, code, text);
    return transaction.response(status).warning(sender.toString(), warning);
  }
}
