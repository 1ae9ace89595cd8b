package iwf.sip.mcptt;

import static iwf.sip.mcptt.MessageKind.Procedure.ALERT;
import static iwf.sip.mcptt.MessageKind.Procedure.NONE;
import static iwf.sip.mcptt.MessageKind.Procedure.NOTICE;
import static iwf.sip.mcptt.MessageKind.Procedure.REGROUP;
import static iwf.sip.mcptt.MessageKind.Procedure.REMOTE;

import iwf.schemas.InfoKey;
import iwf.schemas.LocationInfo;
import iwf.schemas.McpttInfo;
import iwf.schemas.RegroupDocument;
import java.util.Locale;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Every kind of MESSAGE (TS 24.379 6.2.0.1, 6.3.1.3), how it is known, and whose it is. The first
 * row that fits decides. One identity serves all our functions, so the procedure works out from the
 * bodies which of them is meant.
 */
enum MessageKind {
  FORWARD(NOTICE, "forward-private-call-request"),
  FORWARDED(NOTICE, "forward-private-call-response"),
  SET_FORWARDING(NOTICE, "forward-private-call-settings-request"),
  FORWARDING_SET(NOTICE, "forward-private-call-settings-response"),
  TRANSFER(NOTICE, "transfer-private-call-request"),
  TRANSFERRED(NOTICE, "transfer-private-call-response"),
  CALL_BACK(NOTICE, "private-call-call-back-request"),
  CALL_BACK_NOTED(NOTICE, "private-call-call-back-response"),
  CANCEL_CALL_BACK(NOTICE, "private-call-call-back-cancel-request"),
  CANCEL_NOTED(NOTICE, "private-call-call-back-cancel-response"),

  SELECT_GROUP(REMOTE, "group-selection-change-request"),
  GROUP_SELECTED(REMOTE, "group-selection-change-response"),
  CALL_GROUP(REMOTE, "remotely-initiated-group-call-request"),
  GROUP_CALLED(REMOTE, "remotely-initiated-group-call-response"),
  CALL_USER(REMOTE, "remotely-initiated-private-call-request"),
  USER_CALLED(REMOTE, "remotely-initiated-private-call-response"),
  BIND_ALIAS(REMOTE, "fa-group-binding-req"),

  REGROUPING(REGROUP, body(RegroupDocument.MIME_TYPE)),

  // These come before the notifications, whose indicators they may repeat.
  EMERGENCY_RECEIPT(
      ALERT,
      element(
          InfoKey.ALERT_RECEIVED, InfoKey.EMERGENCY_RECEIVED, InfoKey.ADHOC_EMERGENCY_RECEIVED)),
  ADHOC_PARTICIPANTS(ALERT, element(InfoKey.ADHOC_PARTICIPANTS, InfoKey.ADHOC_NOT_ACKNOWLEDGED)),
  ADHOC_ALERT_CHANGE(ALERT, element(InfoKey.ADHOC_EMERGENCY_ALERT)),
  ADHOC_NOTIFICATION(ALERT, element(InfoKey.ADHOC_ALERT, InfoKey.ADHOC_EMERGENCY)),
  EMERGENCY_NOTIFICATION(ALERT, element(InfoKey.ALERT, InfoKey.EMERGENCY, InfoKey.IMMINENT_PERIL)),

  ALERT_AREA(NONE, element(InfoKey.IN_ALERT_AREA)),
  GROUP_AREA(NONE, element(InfoKey.IN_GROUP_AREA)),
  MBMS(NONE, body("application/vnd.3gpp.mcptt-mbms-usage-info+xml")),
  CSK_DOWNLOAD(NONE, body("application/mikey")),
  // 6.3.1.3 names MCVideo's body for it.
  MIGRATION(
      NONE,
      element(InfoKey.PARTNER_ID, InfoKey.MIGRATION_AUTHORISED)
          .or(body("application/vnd.3gpp.mcvideo-info+xml"))),

  /** A report, a request or a configuration. Last, since a location may go with any other kind. */
  LOCATION(REMOTE, body(LocationInfo.MIME_TYPE)),

  UNKNOWN(NONE, (contents, info) -> true);

  /** Who deals with a kind. */
  enum Procedure {
    NOTICE,
    REMOTE,
    REGROUP,
    ALERT,
    /** A gateway cannot do it. */
    NONE
  }

  final Procedure procedure;
  private final String type;

  @SuppressWarnings("ImmutableEnumChecker") // None has state.
  private final BiPredicate<Contents, McpttInfo> sign;

  /** Known by its {@code <request-type>} or {@code <response-type>}. */
  MessageKind(Procedure procedure, String type) {
    this.procedure = procedure;
    this.type = type;
    this.sign = (contents, info) -> type.equals(typeOf(info));
  }

  MessageKind(Procedure procedure, BiPredicate<Contents, McpttInfo> sign) {
    this.procedure = procedure;
    this.type = "";
    this.sign = sign;
  }

  static MessageKind of(Contents contents, McpttInfo info) {
    return Stream.of(values())
        .filter(kind -> kind.sign.test(contents, info))
        .findFirst()
        .orElseThrow();
  }

  /** Names a kind that has a type. F.1.2 has the settings response among the requests. */
  void write(McpttInfo.Builder info) {
    boolean response = type.endsWith("-response") && this != FORWARDING_SET;
    info.set(response ? InfoKey.RESPONSE_TYPE : InfoKey.REQUEST_TYPE, type);
  }

  Rejection unsupported() {
    String what = this == UNKNOWN ? "request_type" : name().toLowerCase(Locale.ROOT);
    return new Rejection(
        403, what, "100 function not allowed due to unsupported " + what.replace('_', ' '));
  }

  private static String typeOf(McpttInfo info) {
    return info.get(InfoKey.RESPONSE_TYPE).or(() -> info.get(InfoKey.REQUEST_TYPE)).orElse("");
  }

  private static BiPredicate<Contents, McpttInfo> element(InfoKey<?>... anyOf) {
    return (contents, info) ->
        Stream.of(anyOf).anyMatch(key -> info.get(key).isPresent() || info.isEncrypted(key));
  }

  private static BiPredicate<Contents, McpttInfo> body(String mimeType) {
    return (contents, info) -> contents.has(mimeType);
  }
}
