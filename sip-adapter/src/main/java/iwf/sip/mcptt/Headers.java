package iwf.sip.mcptt;

import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.NameAddress;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The headers that mark a message as MCPTT's, and say what we can do (TS 24.379 6.3.2, 6.3.3). */
final class Headers {
  static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";
  static final String ALLOW =
      "INVITE, ACK, CANCEL, BYE, UPDATE, INFO, OPTIONS, PUBLISH, SUBSCRIBE, NOTIFY, MESSAGE";
  static final String SUPPORTED = "timer, tdialog, norefersub, replaces";

  /** The Expires of everything to do with affiliation (TS 24.379 9.2.2.2.6). */
  static final String FOREVER = Long.toString(HeaderValue.MAX_NUMBER);

  private static final String EVENTS = "presence, " + Conferences.EVENT;
  private static final String MCPTT_TAG = "+g.3gpp.mcptt";
  private static final String ICSI_TAG = "+g.3gpp.icsi-ref";
  private static final String ICSI_PARAMETER = ICSI_TAG + "=\"" + ICSI.replace(":", "%3A") + "\"";

  static final String FEATURE_TAGS = ";" + MCPTT_TAG + ";" + ICSI_PARAMETER;

  /** An emergency call may require resource-priority, and must not be refused for it. */
  private static final Set<String> EXTENSIONS =
      Set.of("timer", "tdialog", "norefersub", "replaces", "resource-priority");

  private Headers() {}

  static SipRequest acceptContact(SipRequest request) {
    return request
        .add("Accept-Contact", "*;" + MCPTT_TAG + ";require;explicit")
        .add("Accept-Contact", "*;" + ICSI_PARAMETER + ";require;explicit");
  }

  /** Both tags, in one header or two, with the ICSI escaped or not (TS 24.379 10.1.1.4.2). */
  static void checkAcceptContact(SipRequest request) throws Rejection {
    if (acceptedTags(request).noneMatch(tags -> tags.containsKey(MCPTT_TAG)) || !hasIcsi(request)) {
      throw new Rejection(
          403, "accept_contact", "Accept-Contact must have " + MCPTT_TAG + " and the MCPTT ICSI");
    }
  }

  /** TS 24.379 11.1.9.4 step 2. */
  static void checkIcsi(SipRequest request) throws Rejection {
    if (!hasIcsi(request)) {
      throw new Rejection(403, "accept_contact", "Accept-Contact must have the MCPTT ICSI");
    }
  }

  private static boolean hasIcsi(SipRequest request) {
    return acceptedTags(request)
        .map(tags -> tags.getOrDefault(ICSI_TAG, "").toLowerCase(Locale.ROOT))
        .anyMatch(services -> services.replace("%3a", ":").contains(ICSI));
  }

  private static Stream<Map<String, String>> acceptedTags(SipRequest request) {
    return request.list("Accept-Contact").stream().map(one -> HeaderValue.parse(one).parameters());
  }

  static boolean hasMcpttTag(NameAddress contact) {
    return contact.parameters().containsKey(MCPTT_TAG);
  }

  /** Whether an INVITE comes from a controlling function. */
  static boolean isFromFocus(SipRequest invite) throws Rejection {
    return invite
        .address("Contact")
        .orElseThrow(() -> new Rejection(400, "malformed", "missing or malformed Contact"))
        .parameters()
        .containsKey("isfocus");
  }

  /** RFC 3261 8.2.2.3. */
  static void checkRequire(SipRequest request) throws Rejection {
    List<String> unknown =
        request.list("Require").stream()
            .filter(tag -> !EXTENSIONS.contains(tag.toLowerCase(Locale.ROOT)))
            .toList();
    if (!unknown.isEmpty()) {
      throw new Rejection(420, "unsupported_extension", "")
          .with("Unsupported", String.join(", ", unknown));
    }
  }

  static boolean hasEvent(SipRequest request, String name) {
    return request.value("Event").filter(event -> event.is(name)).isPresent();
  }

  static void checkEvent(SipRequest request) throws Rejection {
    checkEvent(request, "presence");
  }

  static void checkEvent(SipRequest request, String name) throws Rejection {
    if (!hasEvent(request, name)) {
      throw new Rejection(489, "unknown_event", "").with("Allow-Events", EVENTS);
    }
  }

  /** Whether Expires is 0. The only other value allowed is the largest (TS 24.379 9.2.2.3.3). */
  static boolean expiresNow(SipRequest request) throws Rejection {
    long expires = request.number("Expires").orElse(-1);
    if (expires != 0 && expires != HeaderValue.MAX_NUMBER) {
      throw new Rejection(423, "expires_too_short", "").with("Min-Expires", FOREVER);
    }
    return expires == 0;
  }

  static Rejection notAllowed() {
    return new Rejection(405, "unsupported_method", "").with("Allow", ALLOW);
  }

  /** The answer to OPTIONS (RFC 3261 11.2). */
  static SipResponse capabilities(ServerTransaction options) {
    return options
        .response(200)
        .add("Allow", ALLOW)
        .add("Allow-Events", EVENTS)
        .add("Supported", SUPPORTED)
        .add(
            "Accept",
            "application/sdp, application/vnd.3gpp.mcptt-info+xml, application/pidf+xml,"
                + " application/resource-lists+xml, multipart/mixed");
  }
}
