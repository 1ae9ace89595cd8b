package iwf.sip.mcptt;

import iwf.core.signalling.Acceptance.Remark;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.SipResponse;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The core's refusals as SIP statuses and MCPTT warnings (TS 24.379 4.4.2), and back. */
final class Refusals {
  private static final Pattern WARNING = Pattern.compile("\"\\s*((\\d{3})\\b[^\"]*)");
  private static final String RETRY_AFTER_SECONDS = "5";

  /** Any other status would find fault with the caller's own request, or with us as a server. */
  private static final Set<Integer> ABOUT_THE_CALLEE =
      Set.of(403, 404, 408, 410, 480, 486, 488, 500, 502, 504, 600, 603, 604, 606);

  private record Row(int status, String warning) {}

  private Refusals() {}

  private static Row row(Refusal refusal) {
    return switch (refusal) {
      case NO_RESOURCES -> new Row(500, "");
      case UNUSABLE_MEDIA -> new Row(488, "");
      case UNKNOWN_GROUP -> new Row(404, "113 group document does not exist");
      case UNKNOWN_USER -> new Row(404, "141 user unknown to the participating function");
      case GROUP_DISABLED -> new Row(403, "115 group is disabled");
      case NOT_A_MEMBER -> new Row(403, "116 user is not part of the MCPTT group");
      case GROUP_IS_PREARRANGED ->
          new Row(404, "117 the group identity indicated in the request is a prearranged group");
      case GROUP_IS_CHAT ->
          new Row(404, "118 the group identity indicated in the request is a chat group");
      case NOT_AFFILIATED -> new Row(403, "120 user is not affiliated to this group");
      case MAY_NOT_START -> new Row(403, "119 user is not authorised to initiate the group call");
      case MAY_NOT_JOIN -> new Row(403, "121 user is not authorised to join the group call");
      case CALL_FULL -> new Row(486, "122 too many participants");
      case REQUIRED_MEMBERS_MISSING ->
          new Row(
              480,
              "112 group call abandoned due to required group members not part of the group session");
      case REQUIRED_MEMBER_REFUSED ->
          new Row(
              480,
              "112 group call abandoned due to required group member not part of the group session");
      case NOT_FROM_FOCUS -> new Row(403, "104 isfocus not assigned");
      case FOCUS_ALREADY_ASSIGNED -> new Row(403, "128 isfocus already assigned");
      case NO_SUCH_CALL -> new Row(404, "137 the indicated group call does not exist");
      case URGENCY_NOT_ALLOWED -> new Row(403, "");
      case INVALID_INDICATORS ->
          new Row(403, "150 invalid combinations of data received in MIME body");
      case GROUP_REGROUPED -> new Row(403, "148 group is regrouped");
      case GROUP_PRECONFIGURED ->
          new Row(403, "167 call is not allowed on the preconfigured group");
      case ALERT_ON_PRECONFIGURED_GROUP ->
          new Row(403, "168 alert is not allowed on the preconfigured group");
      case CALL_IS_BROADCAST ->
          new Row(480, "105 subscription not allowed in a broadcast group call");
      case MAY_NOT_SUBSCRIBE -> new Row(403, "138 subscription of conference events not allowed");
      case NOT_IN_ADHOC_GROUP ->
          new Row(403, "188 user is not allowed to participate in adhoc group call");
      case DECLINED -> new Row(480, "110 user declined the call invitation");
      case NOBODY_AVAILABLE, NO_ANSWER -> new Row(480, "");
      case CALLEE_UNCLEAR -> new Row(403, "145 unable to determine called party");
      case NO_SERVICE_SETTINGS ->
          new Row(480, "146 T-PF unable to determine the service settings for the called user");
      case CALLEE_NOT_FOUND -> new Row(404, "");
      case MAY_NOT_BE_CALLED ->
          new Row(403, "127 user not authorised to be called in private call");
      case MAY_NOT_BE_CALLED_BY_USER ->
          new Row(403, "159 user not authorised to be called by this originating user");
      case MAY_NOT_BE_CALLED_BY_ALIAS ->
          new Row(403, "172 functional alias not allowed to be called from this functional alias");
      case FORWARDED -> new Row(480, "175 call is forwarded");
      case TOO_MANY_FORWARDINGS ->
          new Row(403, "174 maximum number of allowed forwardings exceeded");
      case NOT_AUTHORISED -> new Row(403, "100 function not allowed due to user authorisation");
      case AUTHORISATION_FAILED -> new Row(403, "101 service authorisation failed");
      case NO_GATEWAY_UE ->
          new Row(403, "101 service authorisation failed: no gateway UE is authorised");
      case TOO_MANY_AUTHORISATIONS ->
          new Row(486, "164 maximum number of service authorizations reached");
      case MAY_NOT_CALL -> new Row(403, "107 user not authorised to make private calls");
      case NO_FORWARDING_TARGET ->
          new Row(403, "100 function not allowed due to missing forwarding target");
      case MAY_NOT_SELECT_GROUP ->
          new Row(403, "155 user not authorised to change user's selected group");
      case MAY_NOT_REQUEST_GROUP_CALL ->
          new Row(403, "157 user not authorised to request a remotely initiated group call");
      case MAY_NOT_REQUEST_PRIVATE_CALL ->
          new Row(403, "158 user not authorised to request a remotely initiated private call");
      case MAY_NOT_BIND ->
          new Row(
              403,
              "176 user not authorized to request for binding/unbinding of a functional alias with the MCPTT group(s) for the MCPTT user");
      case BINDING_UNCLEAR ->
          new Row(
              403,
              "177 unable to determine target functional alias or group for creating/removing a binding information for the MCPTT user");
      case BOUND_TO_OTHER_ALIAS ->
          new Row(
              403,
              "178 MCPTT group binding already exists with other functional alias for the MCPTT user");
      case NOBODY_TO_LOCATE -> new Row(403, "192 invalid location request target client list");
      case MAY_NOT_LOCATE ->
          new Row(403, "193 user not authorized to request location information");
      case MAY_NOT_CONFIGURE_LOCATION ->
          new Row(403, "194 user not authorized to request location configuration changes");
      case RADIO_UNABLE ->
          new Row(403, "100 function not allowed due to an ability that the radio lacks");
      case NEVER_ASKED ->
          new Row(403, "100 function not allowed due to a response with no request");
      case MAY_NOT_REGROUP ->
          new Row(403, "160 user not authorised to request creation of a regroup");
      case MAY_NOT_REMOVE_REGROUP ->
          new Row(403, "161 user not authorised to request removal of a regroup");
      case NO_SUCH_GROUP ->
          new Row(403, "163 the group identity indicated in the request does not exist");
      case REGROUP_ID_IN_USE -> new Row(403, "165 group ID for regroup already in use");
      case CONSTITUENT_IN_EMERGENCY ->
          new Row(403, "166 constituent group is in an emergency call state");
      case REGROUP_IN_EMERGENCY ->
          new Row(403, "169 user is not authorised to remove regroup in an emergency state");
      case BUSY -> new Row(486, "");
      // A 503 would tell the peer that we ourselves are out of service.
      case UNREACHABLE -> new Row(504, "");
      case OTHER -> new Row(403, "");
    };
  }

  static Rejection ofCall(Refusal refusal) {
    return rejection(refusal, row(refusal).status());
  }

  /** The same, counted under a finer reason than the peer is told. */
  static Rejection ofCall(Refusal refusal, String reason) {
    return new Rejection(row(refusal).status(), reason, row(refusal).warning());
  }

  /** A required member's final status, passed on to the caller (TS 24.379 6.3.3.3). */
  static Rejection ofRequiredMember(int status) {
    Refusal refusal = Refusal.REQUIRED_MEMBER_REFUSED;
    return rejection(refusal, ABOUT_THE_CALLEE.contains(status) ? status : row(refusal).status());
  }

  /** An unknown group or user is forbidden here, not missing (TS 24.379 9.2.2.3.3). */
  static Rejection ofAffiliation(Refusal refusal) {
    int status = row(refusal).status();
    return rejection(refusal, status == 404 ? 403 : status);
  }

  private static Rejection rejection(Refusal refusal, int status) {
    Rejection rejection =
        new Rejection(status, refusal.name().toLowerCase(Locale.ROOT), row(refusal).warning());
    return status == 500 ? rejection.with("Retry-After", RETRY_AFTER_SECONDS) : rejection;
  }

  static Optional<String> warning(Remark remark) {
    return switch (remark) {
      case NONE -> Optional.empty();
      case JOINED -> Optional.of("123 MCPTT session already exists");
      case WITHOUT_REQUIRED_MEMBERS ->
          Optional.of("111 group call proceeded without all required group members");
    };
  }

  /**
   * A peer's refusal. The warning's number decides, since servers differ in status and wording.
   *
   * @param notFound what a bare 404 means for this request
   */
  static Refusal of(SipResponse response, Refusal notFound) {
    return byWarning(response).orElseGet(() -> byStatus(response.status(), notFound));
  }

  /** The same for a request that had these indicators. */
  static Refusal of(SipResponse response, Indicators asked, Refusal notFound) {
    return Indications.areDenied(asked, response)
        ? Refusal.URGENCY_NOT_ALLOWED
        : of(response, notFound);
  }

  /** The same for a request to one user, who may be busy rather than unwilling. */
  static Refusal ofUser(SipResponse response) {
    int status = response.status();
    boolean busy = status == 486 || status == 600;
    return byWarning(response)
        .orElse(busy ? Refusal.BUSY : byStatus(status, Refusal.CALLEE_NOT_FOUND));
  }

  /** Whether a response has a warning with the number of this one. */
  static boolean warns(SipResponse response, String warning) {
    return warnings(response).anyMatch(text -> warning.startsWith(text.group(2) + " "));
  }

  private static Stream<Matcher> warnings(SipResponse response) {
    return response.list("Warning").stream().map(WARNING::matcher).filter(Matcher::find);
  }

  private static Refusal byStatus(int status, Refusal notFound) {
    return switch (status) {
      case 404, 604 -> notFound;
      case 408, 502, 503, 504 -> Refusal.UNREACHABLE;
      case 480 -> Refusal.NOBODY_AVAILABLE;
      case 486, 600, 603 -> Refusal.DECLINED;
      case 488, 606 -> Refusal.UNUSABLE_MEDIA;
      case 491, 500 -> Refusal.NO_RESOURCES;
      default -> Refusal.OTHER;
    };
  }

  private static Optional<Refusal> byWarning(SipResponse response) {
    return warnings(response)
        .flatMap(text -> byWarning(text.group(1)).or(() -> byWarning(text.group(2) + " ")).stream())
        .findFirst();
  }

  private static Optional<Refusal> byWarning(String start) {
    return Arrays.stream(Refusal.values())
        .filter(refusal -> row(refusal).warning().startsWith(start))
        .findFirst();
  }
}
