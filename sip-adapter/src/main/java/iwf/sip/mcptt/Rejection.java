package iwf.sip.mcptt;

import iwf.schemas.BodyException;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipResponse;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why a message cannot be used, as the response that says so. The message is its Warning. */
final class Rejection extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;
  private final String reason;
  private final transient Map<String, String> headers = new LinkedHashMap<>();
  private transient @Nullable BodyPart body;

  /** The reason is a metric's label, so it is a constant. The warning may be empty. */
  Rejection(int status, String reason, String warning) {
    super(warning, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  static Rejection badBody(String cause) {
    return new Rejection(400, "bad_body", cause);
  }

  static Rejection badBody(String name, BodyException cause) {
    String reason = cause.kind() == BodyException.Kind.ENTITY ? "xml_entity" : "bad_body";
    return new Rejection(400, reason, name + ": " + cause.getMessage());
  }

  static Rejection unusableMedia(String cause) {
    return new Rejection(488, "unusable_media", cause);
  }

  Rejection with(String header, String value) {
    headers.put(header, value);
    return this;
  }

  Rejection with(BodyPart body) {
    this.body = body;
    return this;
  }

  String reason() {
    return reason;
  }

  SipResponse responseTo(ServerTransaction transaction, String agent) {
    SipResponse response = transaction.response(status);
    headers.forEach(response::add);
    if (body != null) {
      response.body(body);
    }
    String warning = Objects.requireNonNullElse(getMessage(), "");
    return warning.isEmpty() ? response : response.warning(agent, warning);
  }
}
