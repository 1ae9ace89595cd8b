package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.remote.AliasBinding;
import iwf.core.remote.LocationReport;
import iwf.core.remote.RemoteRequest;
import iwf.core.remote.RemoteRequest.Kind;
import iwf.core.remote.RemoteSignalling;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.ResourceList;
import iwf.sip.stack.BodyPart;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Remote requests and their responses as MESSAGEs (TS 24.379 9A.4, 10.1.4, 10.1.5, 11.1.7). */
final class RemoteMessages implements RemoteSignalling {
  private final Endpoint endpoint;
  private final Relay relay;
  private final Outbox outbox;
  private @Nullable RemoteSwitchboard core;

  RemoteMessages(Endpoint endpoint, Peers peers, Relay relay) {
    this.endpoint = endpoint;
    this.relay = relay;
    this.outbox = new Outbox(endpoint, peers, Outbox.USUAL_IN_FLIGHT);
  }

  void connect(RemoteSwitchboard switchboard) {
    core = switchboard;
  }

  void receive(IncomingMessage message) throws Rejection {
    if (core == null) {
      throw message.kind.unsupported();
    }
    switch (message.kind) {
      case SELECT_GROUP -> requested(Kind.SELECT_GROUP, message, core);
      case CALL_GROUP -> requested(Kind.CALL_GROUP, message, core);
      case CALL_USER -> requested(Kind.CALL_USER, message, core);
      case GROUP_SELECTED -> responded(Kind.SELECT_GROUP, message, core);
      case GROUP_CALLED -> responded(Kind.CALL_GROUP, message, core);
      case USER_CALLED -> responded(Kind.CALL_USER, message, core);
      case BIND_ALIAS -> core.bind(binding(message), message);
      default -> Locations.receive(message, core);
    }
  }

  private void requested(Kind kind, IncomingMessage message, RemoteSwitchboard core)
      throws Rejection {
    McpttId sender = message.sender();
    McpttId recipient = relay.recipientOf(message);
    McpttId group = groupOf(kind, message, recipient);
    if (group == null && kind != Kind.CALL_USER) {
      throw Contents.missing(InfoKey.CALLING_GROUP_ID);
    }
    McpttId target =
        group != null ? group : message.identity(InfoKey.CALLED_PARTY_ID).orElse(sender);
    // A microphone is opened unnoticed only if the request says so.
    boolean tellUser = message.info.get(InfoKey.NOTIFY_REMOTE_USER).orElse(true);
    core.requested(
        new RemoteRequest(kind, sender, recipient, target, tellUser),
        new Passable(message, recipient, group));
  }

  private void responded(Kind kind, IncomingMessage message, RemoteSwitchboard core)
      throws Rejection {
    McpttId recipient = relay.recipientOf(message);
    McpttId group = groupOf(kind, message, recipient);
    core.responded(kind, message.sender(), recipient, new Passable(message, recipient, group));
  }

  /** The controlling function moves it out of {@code <mcptt-request-uri>}, for the recipient. */
  private static @Nullable McpttId groupOf(Kind kind, IncomingMessage message, McpttId recipient)
      throws Rejection {
    if (kind == Kind.CALL_USER) {
      return null;
    }
    Optional<McpttId> moved = message.identity(InfoKey.CALLING_GROUP_ID);
    return message
        .identity(InfoKey.REQUEST_URI)
        .filter(id -> !id.equals(recipient))
        .or(() -> moved)
        .orElse(null);
  }

  private static AliasBinding binding(IncomingMessage message) throws Rejection {
    Rejection unclear = Refusals.ofCall(Refusal.BINDING_UNCLEAR);
    boolean bound = message.info.get(InfoKey.BINDING).orElseThrow(() -> unclear);
    McpttId alias =
        message
            .identity(bound ? InfoKey.BINDING_ALIAS : InfoKey.UNBINDING_ALIAS)
            .orElseThrow(() -> unclear);
    List<McpttId> groups =
        Contents.identities(message.contents.resources().orElseThrow(() -> unclear));
    McpttId sender = message.sender();
    McpttId user =
        message
            .identity(InfoKey.REQUEST_URI)
            .filter(id -> !id.equals(alias) && !groups.contains(id))
            .orElse(sender);
    return new AliasBinding(sender, user, alias, groups.stream().distinct().toList(), bound);
  }

  @Override
  public void respond(RemoteRequest request, boolean success, Consumer<Refusal> failed) {
    endpoint.loop.execute(() -> sendResponse(request, success, why -> why.ifPresent(failed)));
  }

  /** It goes back through the controlling function, which for a group of ours is this one. */
  private void sendResponse(
      RemoteRequest request, boolean success, Consumer<Optional<Refusal>> outcome) {
    McpttInfo.Builder info =
        McpttInfo.builder()
            .set(InfoKey.CALLING_USER_ID, request.recipient().toString())
            .set(
                request.kind() == Kind.SELECT_GROUP
                    ? InfoKey.GROUP_CHANGE_OUTCOME
                    : InfoKey.REMOTE_CALL_OUTCOME,
                success ? "success" : "fail");
    responseTo(request.kind()).write(info);
    McpttId sender = request.sender();
    McpttId target = request.target();
    if (request.kind() != Kind.CALL_USER && endpoint.isOurs(target)) {
      info.set(InfoKey.REQUEST_URI, sender.toString())
          .set(InfoKey.CALLING_GROUP_ID, target.toString());
      outbox.toParticipating(sender, List.of(Contents.part(info.build())), outcome);
      return;
    }
    McpttId through = target;
    if (request.kind() == Kind.CALL_USER) {
      info.set(InfoKey.CALLED_PARTY_ID, target.toString());
      through = sender;
    }
    info.set(InfoKey.REQUEST_URI, through.toString());
    BodyPart recipient = Contents.part(ResourceList.of(List.of(sender.toString())));
    outbox.toControlling(through, List.of(Contents.part(info.build()), recipient), outcome);
  }

  private static MessageKind responseTo(Kind kind) {
    return switch (kind) {
      case SELECT_GROUP -> MessageKind.GROUP_SELECTED;
      case CALL_GROUP -> MessageKind.GROUP_CALLED;
      case CALL_USER -> MessageKind.USER_CALLED;
    };
  }

  @Override
  public void report(LocationReport report, Consumer<Refusal> failed) {
    endpoint.loop.execute(
        () ->
            outbox.toParticipating(
                report.recipient(), Locations.write(report), why -> why.ifPresent(failed)));
  }

  /** A MESSAGE that may be for another system's user. */
  private final class Passable implements RemoteSwitchboard.Reply {
    private final IncomingMessage message;
    private final McpttId recipient;
    private final @Nullable McpttId group;

    Passable(IncomingMessage message, McpttId recipient, @Nullable McpttId group) {
      this.message = message;
      this.recipient = recipient;
      this.group = group;
    }

    @Override
    public void accept() {
      message.accept();
    }

    @Override
    public void refuse(Refusal refusal) {
      message.refuse(refusal);
    }

    @Override
    public void passOn(boolean affiliationRequired) {
      endpoint.loop.execute(
          () -> relay.passOn(message, recipient, readdressed(affiliationRequired)));
    }

    private McpttInfo readdressed(boolean affiliationRequired) {
      McpttInfo.Builder info =
          message.info.toBuilder()
              .set(InfoKey.REQUEST_URI, recipient.toString())
              .remove(InfoKey.AFFILIATION_REQUIRED);
      if (group != null) {
        info.set(InfoKey.CALLING_GROUP_ID, group.toString());
      }
      if (affiliationRequired) {
        info.set(InfoKey.AFFILIATION_REQUIRED, true);
      }
      return info.build();
    }
  }
}
