package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.SipMessage;
import iwf.sip.stack.SipRequest;
import java.util.List;
import java.util.Set;

/**
 * The participating function's part between one client and the procedures (TS 24.379 6.3.2): its
 * binding says who sent a request, whatever the request says, and where ours go.
 */
final class ServedDialect implements Layer {
  /** Only a controlling function sends these. */
  private static final Set<MessageKind> OF_FUNCTIONS =
      Set.of(
          MessageKind.EMERGENCY_RECEIPT,
          MessageKind.ADHOC_PARTICIPANTS,
          MessageKind.ADHOC_ALERT_CHANGE);

  private final Directory directory;
  private final Clients clients;
  private final McpttId user;
  private final String clientId;
  private final String publicId;

  ServedDialect(Directory directory, Binding binding, Clients clients) {
    this.directory = directory;
    this.clients = clients;
    this.user = binding.user();
    this.clientId = binding.clientId();
    this.publicId = binding.access().publicId();
  }

  @Override
  public void read(SipMessage arrived) throws Rejection {
    if (!(arrived instanceof SipRequest request)) {
      return;
    }
    Contents contents = Contents.of(request);
    McpttInfo info = contents.info();
    if (request.method().equals("INVITE")
        && !request.isInDialog()
        && Headers.isFromFocus(request)) {
      throw Refusals.ofCall(Refusal.FOCUS_ALREADY_ASSIGNED);
    } else if (request.method().equals("MESSAGE")) {
      checkMessage(contents, info);
    }
    request.remove("P-Asserted-Identity");
    Headers.acceptContact(request).add("P-Asserted-Identity", "<" + user + ">");
    McpttInfo.Builder believed =
        info.toBuilder()
            .set(InfoKey.CALLING_USER_ID, user.toString())
            .set(InfoKey.CLIENT_ID, clientId)
            .remove(InfoKey.CALLING_GROUP_ID)
            .remove(InfoKey.ACCESS_TOKEN);
    McpttId alias = Contents.identity(info, InfoKey.FUNCTIONAL_ALIAS).orElse(null);
    if (alias != null && !directory.holdersOf(alias).contains(user)) {
      // TS 24.379 10.1.1.3.1.1: the request goes on without an alias that is not the user's.
      believed.remove(InfoKey.FUNCTIONAL_ALIAS);
    }
    if (contents.has(McpttInfo.MIME_TYPE)) {
      request.setParts(contents.with(believed.build()));
    }
  }

  /** What is not for a group of ours would be taken for the word of its controlling function. */
  private void checkMessage(Contents contents, McpttInfo info) throws Rejection {
    MessageKind kind = MessageKind.of(contents, info);
    boolean forOurGroup =
        Contents.identity(info, InfoKey.REQUEST_URI)
            .filter(id -> directory.isOurs(id) && directory.radiosOf(id).isEmpty())
            .isPresent();
    boolean speaksForOthers =
        Contents.identity(info, InfoKey.ORIGINATED_BY).filter(id -> !id.equals(user)).isPresent()
            || info.get(InfoKey.EMERGENCY).isPresent()
            || info.get(InfoKey.IMMINENT_PERIL).isPresent();
    boolean unchecked =
        kind == MessageKind.EMERGENCY_NOTIFICATION && !forOurGroup && speaksForOthers;
    if (OF_FUNCTIONS.contains(kind)
        || (unchecked && !directory.may(user, Permission.CANCEL_EMERGENCY))) {
      throw Refusals.ofCall(Refusal.NOT_AUTHORISED);
    }
  }

  @Override
  public void write(SipMessage leaving) {
    if (!(leaving instanceof SipRequest request) || request.isInDialog()) {
      return;
    }
    request.uri(publicId).set("To", "<" + publicId + ">");
    if (request.method().equals("INVITE") && request.header("Answer-Mode").isEmpty()) {
      clients
          .find(user, clientId)
          .flatMap(client -> client.binding.answerMode())
          .ifPresent(
              mode -> request.add("Answer-Mode", mode == AnswerMode.AUTO ? "Auto" : "Manual"));
    } else if (request.method().equals("MESSAGE")) {
      nameRecipient(request);
    }
  }

  /** A MESSAGE that was made for the user's controlling function, which is ourselves (11.1.9.4). */
  private void nameRecipient(SipRequest message) {
    try {
      Contents contents = Contents.of(message);
      if (contents.hasResourceList() && contents.has(McpttInfo.MIME_TYPE)) {
        McpttInfo info =
            contents.info().toBuilder().set(InfoKey.REQUEST_URI, user.toString()).build();
        message.setParts(List.of(Contents.part(info)));
      }
    } catch (Rejection e) {
      throw new IllegalStateException("cannot read our own MESSAGE", e);
    }
  }
}
