package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.schemas.BodyException;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.Renaming;
import iwf.schemas.ResourceList;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Credentials;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns what a server would say into what one client says, and back (TS 24.379 6.2, 10 to 12). */
final class UeDialect implements Layer {
  private static final String FOCUS = ";isfocus";
  private static final Pattern CONTACT_USER = Pattern.compile("(?<=<sips?:)[^@>]*(?=@)");

  private final GatewayUe ue;
  private final UeClient client;
  private final UeSettings.Account account;
  private final @Nullable Credentials credentials;

  UeDialect(GatewayUe ue, UeClient client) {
    this.ue = ue;
    this.client = client;
    this.account = client.account;
    this.credentials =
        account.password() == null ? null : new Credentials(account.username(), account.password());
  }

  @Override
  public void write(SipMessage leaving) {
    prefer(leaving, "Identity", "<" + account.publicIdentity() + ">");
    prefer(leaving, "Service", Headers.ICSI);
    leaving
        .header("Contact")
        .map(contact -> CONTACT_USER.matcher(contact).replaceFirst(client.contactUser))
        .ifPresent(contact -> leaving.replace("Contact", contact.replace(FOCUS, "")));
    try {
      if (leaving instanceof SipRequest request) {
        address(request);
        describe(request);
      }
      rename(leaving, ue::theirName);
    } catch (Rejection e) {
      throw new IllegalStateException("we cannot read what we wrote", e);
    }
  }

  /** Only the network asserts (RFC 3325, RFC 6050). */
  private static void prefer(SipMessage leaving, String what, String value) {
    if (leaving.header("P-Asserted-" + what).isPresent()) {
      leaving.remove("P-Asserted-" + what);
      leaving.replace("P-Preferred-" + what, value);
    }
  }

  private void address(SipRequest request) {
    if (credentials != null) {
      request.authenticatedBy(credentials);
    }
    if (request.isInitial() && !request.method().equals("REGISTER")) {
      String psi = client.peer.settings().participating();
      request.uri(psi).between(account.publicIdentity().toString(), psi);
      client.authorisation.route().forEach(entry -> request.add("Route", entry));
    }
  }

  /** The server takes the caller from its binding, and a private call's callee from a list. */
  private void describe(SipRequest request) throws Rejection {
    Contents contents = Contents.of(request);
    if (!contents.has(McpttInfo.MIME_TYPE)) {
      return;
    }
    McpttInfo before = contents.info();
    McpttInfo.Builder info =
        before.toBuilder().remove(InfoKey.CALLING_USER_ID).set(InfoKey.CLIENT_ID, client.clientId);
    List<BodyPart> parts = new ArrayList<>(partsOf(request));
    if (PrivateInvitations.isPrivate(before)) {
      info.remove(InfoKey.REQUEST_URI);
      if (request.isInitial()) {
        List<String> callee = before.get(InfoKey.REQUEST_URI).stream().toList();
        parts.add(Contents.part(ResourceList.of(callee)));
      }
    }
    parts.replaceAll(part -> part.is(McpttInfo.MIME_TYPE) ? Contents.part(info.build()) : part);
    request.setParts(parts);
  }

  @Override
  public void read(SipMessage arrived) throws Rejection {
    if (arrived instanceof SipResponse response && hintsThatWeAreForgotten(response)) {
      client.doubt();
    }
    rename(arrived, ue::ourName);
    if (arrived instanceof SipRequest request && request.isInitial()) {
      switch (request.method()) {
        case "INVITE", "MESSAGE" -> deliver(request);
        case "PUBLISH", "SUBSCRIBE" -> throw new Rejection(489, "unknown_event", "");
        default -> {}
      }
    }
  }

  /** The server says so with 141. A SIP core that has lost a registration says a bare 403. */
  private static boolean hintsThatWeAreForgotten(SipResponse response) {
    return response.status() == 404
        ? Refusals.of(response, Refusal.OTHER) == Refusal.UNKNOWN_USER
        : response.status() == 403
            && response.header("Warning").isEmpty()
            && response.header("Content-Type").isEmpty();
  }

  /** What reaches a client comes from a controlling function, and is for that client alone. */
  private void deliver(SipRequest request) throws Rejection {
    McpttInfo before = Contents.of(request).info();
    McpttId target = Contents.identity(before, InfoKey.REQUEST_URI).orElse(null);
    boolean named = account.ours().equals(target);
    if (!named && !ue.addressee(request).equals(Optional.of(client))) {
      throw Refusals.ofCall(Refusal.CALLEE_NOT_FOUND);
    }
    McpttInfo.Builder info = before.toBuilder().set(InfoKey.REQUEST_URI, account.ours().toString());
    McpttId group = Contents.identity(before, InfoKey.CALLING_GROUP_ID).orElse(null);
    boolean privateCall = PrivateInvitations.isPrivate(before);
    if (group == null && target != null && !named && !privateCall) {
      group = target;
      info.set(InfoKey.CALLING_GROUP_ID, group.toString());
    }
    if (request.method().equals("INVITE")) {
      if (group != null && !privateCall && ue.isHeardByAnother(group, client)) {
        throw Refusals.ofCall(Refusal.DECLINED);
      }
      if (!Headers.isFromFocus(request)) {
        request.set("Contact", request.header("Contact").orElseThrow() + FOCUS);
      }
    }
    List<BodyPart> parts = new ArrayList<>(partsOf(request));
    parts.removeIf(part -> part.is(McpttInfo.MIME_TYPE) || part.is(ResourceList.MIME_TYPE));
    parts.add(Contents.part(info.build()));
    request.setParts(parts);
  }

  private static void rename(SipMessage message, UnaryOperator<String> names) throws Rejection {
    List<BodyPart> before = partsOf(message);
    List<BodyPart> after = before.stream().map(part -> rename(part, names)).toList();
    if (!after.equals(before)) {
      message.setParts(after);
    }
  }

  private static BodyPart rename(BodyPart part, UnaryOperator<String> names) {
    HeaderValue type = HeaderValue.parse(part.contentType());
    if (!type.value().toLowerCase(Locale.ROOT).endsWith("+xml")) {
      return part;
    }
    try {
      return Renaming.apply(part.content(), type.parameter("charset").orElse(null), names)
          .map(content -> new BodyPart(type.value(), content))
          .orElse(part);
    } catch (BodyException unreadable) {
      // Whoever needs the part will refuse it. An emergency can do without its location.
      return part;
    }
  }

  private static List<BodyPart> partsOf(SipMessage message) throws Rejection {
    try {
      return message.parts();
    } catch (ParseException e) {
      throw Rejection.badBody(String.valueOf(e.getMessage()));
    }
  }
}
