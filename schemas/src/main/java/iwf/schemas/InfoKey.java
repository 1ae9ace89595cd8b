package iwf.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * An element of mcptt-info (TS 24.379 F.1), and the Java type of its value.
 *
 * <p>Each line gives the name and form that we send, then the other names that we accept. A token,
 * such as the session type or the forwarding reason, is read and written in lower case.
 */
public final class InfoKey<T> {
  /** Where we write an element. It is read from any of these. */
  enum Home {
    PARAMS,
    PARAMS_EXT,
    ROOT_EXT
  }

  private static final Map<String, InfoKey<?>> BY_NAME = new HashMap<>();

  // In mcptt-Params, in the schema's order.
  public static final InfoKey<String> ACCESS_TOKEN =
      param("mcptt-access-token", Forms.WRAPPED_TEXT);
  public static final InfoKey<String> SESSION_TYPE = param("session-type", Forms.TOKEN);
  public static final InfoKey<String> REQUEST_URI = param("mcptt-request-uri", Forms.WRAPPED_URI);
  public static final InfoKey<String> CALLING_USER_ID =
      param("mcptt-calling-user-id", Forms.WRAPPED_URI);
  public static final InfoKey<String> CALLED_PARTY_ID =
      param("mcptt-called-party-id", Forms.WRAPPED_URI);
  public static final InfoKey<String> CALLING_GROUP_ID =
      param("mcptt-calling-group-id", Forms.WRAPPED_URI);
  public static final InfoKey<Boolean> REQUIRED = param("required", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> EMERGENCY = param("emergency-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> ALERT = param("alert-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> IMMINENT_PERIL =
      param("imminentperil-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> BROADCAST = param("broadcast-ind", Forms.FLAG);
  public static final InfoKey<String> ORGANIZATION = param("mc-org", Forms.TEXT);
  public static final InfoKey<String> FLOOR_STATE = param("floor-state", Forms.TOKEN);
  public static final InfoKey<String> ASSOCIATED_GROUP_ID = param("associated-group-id", Forms.URI);
  public static final InfoKey<String> ORIGINATED_BY = param("originated-by", Forms.WRAPPED_URI);

  static {
    param("MKFC-GKTPs", Forms.OPAQUE);
  }

  public static final InfoKey<String> CLIENT_ID = param("mcptt-client-id", Forms.WRAPPED_TEXT);
  public static final InfoKey<Boolean> ALERT_RECEIVED = param("alert-ind-rcvd", Forms.WRAPPED_FLAG);
  public static final InfoKey<String> PARTNER_ID = param("partner-mcptt-id", Forms.WRAPPED_URI);
  public static final InfoKey<Boolean> MIGRATION_AUTHORISED =
      param("migration-auth-result", Forms.WRAPPED_FLAG, "migration-autho-result");
  public static final InfoKey<Boolean> GATEWAY_USAGE = param("gw-mcptt-usage", Forms.FLAG);

  // Calls and their set-up.
  public static final InfoKey<Set<PrivateCallOption>> PRIVATE_CALL_PARAMS =
      extension("private-call-params", Forms.CALL_OPTIONS);
  public static final InfoKey<List<String>> NON_ACKNOWLEDGED_USERS =
      extension("non-acknowledged-user", Forms.WRAPPED_URIS);
  public static final InfoKey<Integer> USER_REQUESTED_PRIORITY =
      extension("user-requested-priority", Forms.NUMBER);
  public static final InfoKey<Boolean> END_TO_END_SECURITY =
      extension("end-to-end-security", Forms.FLAG);
  public static final InfoKey<Boolean> MULTIPLE_DEVICES =
      extension("multiple-devices-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<String> AMBIENT_LISTENING_TYPE =
      extension("ambient-listening-type", Forms.TOKEN);
  public static final InfoKey<String> RELEASE_REASON = extension("release-reason", Forms.TEXT);

  static {
    extension("PrivateCallKMSURI", Forms.OPAQUE);
  }

  // Requests that travel in a MESSAGE, and their outcomes.
  public static final InfoKey<String> REQUEST_TYPE = extension("request-type", Forms.TOKEN);
  public static final InfoKey<String> RESPONSE_TYPE = extension("response-type", Forms.TOKEN);
  public static final InfoKey<String> URGENCY = extension("urgency-ind", Forms.TOKEN);
  public static final InfoKey<String> TIME_OF_REQUEST = extension("time-of-request", Forms.TEXT);
  public static final InfoKey<String> GROUP_CHANGE_OUTCOME =
      extension("selected-group-change-outcome", Forms.TOKEN);
  public static final InfoKey<Boolean> AFFILIATION_REQUIRED =
      extension("affiliation-required", Forms.FLAG);
  public static final InfoKey<String> REMOTE_CALL_OUTCOME =
      extension("remotely-initiated-call-outcome", Forms.TOKEN);
  public static final InfoKey<Boolean> NOTIFY_REMOTE_USER =
      extension("notify-remote-user", Forms.FLAG);

  // Functional aliases.
  public static final InfoKey<String> FUNCTIONAL_ALIAS =
      extension("functional-alias-URI", Forms.WRAPPED_URI);
  public static final InfoKey<String> CALLED_FUNCTIONAL_ALIAS =
      extension("called-functional-alias-URI", Forms.WRAPPED_URI);
  public static final InfoKey<Boolean> CALL_TO_FUNCTIONAL_ALIAS =
      extension("call-to-functional-alias-ind", Forms.FLAG);
  public static final InfoKey<Boolean> BINDING = extension("binding-ind", Forms.FLAG);
  public static final InfoKey<String> BINDING_ALIAS = extension("binding-fa-uri", Forms.URI);
  public static final InfoKey<String> UNBINDING_ALIAS = extension("unbinding-fa-uri", Forms.URI);

  // Transfer.
  public static final InfoKey<Boolean> CALL_TRANSFER = extension("call-transfer-ind", Forms.FLAG);
  public static final InfoKey<Boolean> TRANSFER_ANNOUNCED =
      extension("transfer-announced-ind", Forms.FLAG);
  public static final InfoKey<String> TRANSFER_OUTCOME =
      extension("transfer-call-outcome", Forms.TOKEN);
  public static final InfoKey<String> REPLACES = extension("replaces-header-value", Forms.TEXT);

  // Forwarding.
  public static final InfoKey<Boolean> CALL_FORWARDING =
      extension("call-forwarding-ind", Forms.FLAG);
  public static final InfoKey<String> FORWARDING_REASON =
      extension("forwarding-reason", Forms.TOKEN);
  public static final InfoKey<String> FORWARDING_OUTCOME =
      extension("forwarding-call-outcome", Forms.TOKEN);
  public static final InfoKey<Integer> FORWARDING_SEQUENCE_NUMBER =
      extension("forwarding-sequence-number", Forms.NUMBER);
  public static final InfoKey<List<String>> IMMEDIATE_FORWARDINGS =
      extension("forwarding-immediate-list", Forms.ID_LIST);
  public static final InfoKey<List<String>> OTHER_FORWARDINGS =
      extension("forwarding-other-list", Forms.ID_LIST, "forwarding-other-conditions-list");
  public static final InfoKey<String> FORWARDING_TARGET =
      extension(
          "forwarding-target-id",
          Forms.URI,
          "call-forwarding-target-id",
          "call-forwarding-target-ID");
  public static final InfoKey<Boolean> FORWARDING_TARGET_IS_ALIAS =
      extension(
          "forwarding-target-is-functional-alias",
          Forms.FLAG,
          "call-forwarding-target-is-functional-alias");
  public static final InfoKey<String> FORWARDING_TARGET_NAME =
      extension("call-forwarding-target-display-name", Forms.WRAPPED_TEXT);
  public static final InfoKey<String> FORWARDING_ORIGINAL_TARGET =
      extension("forwarding-target-orig-id", Forms.URI);
  public static final InfoKey<String> FORWARDED_BY =
      extension("forwarded-by-mcptt-id", Forms.URI, "forwarded-by-client-ID");
  public static final InfoKey<String> FORWARDED_BY_ALIAS =
      extension("forwarded-by-functional-alias", Forms.URI);
  public static final InfoKey<String> FORWARDED_BY_NAME =
      extension("forwarded-by-client-display-name", Forms.WRAPPED_TEXT);
  public static final InfoKey<Boolean> FORWARDS_IMMEDIATELY =
      extension("call-forwarding-immediate-enabled", Forms.FLAG);
  public static final InfoKey<Boolean> FORWARDS_ON_NO_ANSWER =
      extension("call-forwarding-no-answer-enabled", Forms.FLAG);
  public static final InfoKey<Boolean> FORWARDS_WHEN_UNAVAILABLE =
      extension("call-forwarding-user-unavailable-enabled", Forms.FLAG);

  // Emergencies and ad hoc groups.
  public static final InfoKey<Boolean> EMERGENCY_RECEIVED =
      extension("emergency-ind-rcvd", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> IN_ALERT_AREA =
      extension("emergency-alert-area-ind", Forms.FLAG);
  public static final InfoKey<Boolean> IN_GROUP_AREA = extension("group-geo-area-ind", Forms.FLAG);
  public static final InfoKey<Boolean> ADHOC_ALERT =
      extension("adhoc-alert-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> ADHOC_EMERGENCY =
      extension("adhoc-emergency-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> ADHOC_EMERGENCY_RECEIVED =
      extension("adhoc-emergency-ind-rcvd", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> ADHOC_EMERGENCY_ALERT =
      extension("adhoc-emergency-alert-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<Boolean> ADHOC_ALERT_GROUP =
      extension("adhoc-grp-emg-alert-grp-ind", Forms.FLAG);
  public static final InfoKey<String> ADHOC_INFORMATION =
      extension("adhoc-additional-information", Forms.TEXT);
  public static final InfoKey<List<String>> ADHOC_PARTICIPANTS =
      extension("adhoc-alert-participant-list", Forms.ID_LIST);
  public static final InfoKey<List<String>> ADHOC_NOT_ACKNOWLEDGED =
      extension("adhoc-alert-participant-not-ack-list", Forms.ID_LIST);
  public static final InfoKey<String> PARTICIPANT_CRITERIA =
      extension("call-participants-criterias", Forms.TEXT);
  public static final InfoKey<String> PRECONFIGURED_GROUP_ID =
      extension("preconfigured-group-id", Forms.URI);

  // Remotely initiated calls, in the root's anyExt.
  public static final InfoKey<Boolean> REMOTE_CALL_REQUEST =
      rootExtension("remotely-initiated-call-request-ind", Forms.WRAPPED_FLAG);
  public static final InfoKey<String> REMOTE_CALL_PRIORITY =
      rootExtension("ric-app-level-priority", Forms.TEXT);
  public static final InfoKey<String> REMOTE_CALL_COMMENCEMENT =
      rootExtension("ric-commencement-mode", Forms.TEXT);

  final QName name;
  final Home home;
  final Form<T> form;

  /** Ascends in the order of writing. */
  final int rank = BY_NAME.size();

  private InfoKey(String name, Home home, Form<T> form) {
    this.name = new QName(InfoTree.NAMESPACE, name);
    this.home = home;
    this.form = form;
  }

  private static <T> InfoKey<T> param(String name, Form<T> form, String... otherNames) {
    return register(new InfoKey<>(name, Home.PARAMS, form), otherNames);
  }

  private static <T> InfoKey<T> extension(String name, Form<T> form, String... otherNames) {
    return register(new InfoKey<>(name, Home.PARAMS_EXT, form), otherNames);
  }

  private static <T> InfoKey<T> rootExtension(String name, Form<T> form) {
    return register(new InfoKey<>(name, Home.ROOT_EXT, form));
  }

  private static <T> InfoKey<T> register(InfoKey<T> key, String... otherNames) {
    BY_NAME.put(key.name.getLocalPart(), key);
    for (String other : otherNames) {
      BY_NAME.put(other, key);
    }
    return key;
  }

  static @Nullable InfoKey<?> named(QName name) {
    return name.getNamespaceURI().equals(InfoTree.NAMESPACE)
        ? BY_NAME.get(name.getLocalPart())
        : null;
  }

  /** The element's name. */
  @Override
  public String toString() {
    return name.getLocalPart();
  }
}
