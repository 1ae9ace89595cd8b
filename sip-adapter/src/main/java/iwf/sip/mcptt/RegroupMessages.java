package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.RegroupDocument;
import iwf.sip.stack.BodyPart;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The creation and removal of regroups as MESSAGEs (TS 24.379 16.2, 16.3). */
final class RegroupMessages implements RegroupSignalling {
  private final Endpoint endpoint;

  /** Apart, so that telling many members cannot fail another regroup's creation. */
  private final Outbox toFunctions;

  private final Outbox toMembers;
  private @Nullable RegroupSwitchboard core;

  RegroupMessages(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.toFunctions = new Outbox(endpoint, peers, Outbox.USUAL_IN_FLIGHT);
    this.toMembers = new Outbox(endpoint, peers, Outbox.USUAL_IN_FLIGHT);
  }

  void connect(RegroupSwitchboard switchboard) {
    core = switchboard;
  }

  void receive(IncomingMessage message) throws Rejection {
    if (core == null) {
      throw message.kind.unsupported();
    }
    RegroupDocument body = message.contents.regroup().orElseThrow();
    if (body.create() && body.groups().isEmpty() == body.users().isEmpty()) {
      throw Rejection.badBody("mcptt-regroup: a creation must list either groups or users");
    }
    Regroup regroup =
        new Regroup(
            identity(body.uri()),
            body.template() == null ? null : identity(body.template()),
            identities(body.groups()),
            identities(body.users()));
    core.requested(
        new RegroupSwitchboard.Request(
            body.create(),
            regroup,
            message.peer.settings().domain().toLowerCase(Locale.ROOT),
            message.namedSender().orElse(null),
            message.identity(InfoKey.REQUEST_URI).orElse(null)),
        message);
  }

  private static List<McpttId> identities(List<String> uris) throws Rejection {
    Set<McpttId> ids = new LinkedHashSet<>();
    for (String uri : uris) {
      ids.add(identity(uri));
    }
    return List.copyOf(ids);
  }

  private static McpttId identity(String uri) throws Rejection {
    return McpttId.parse(uri)
        .orElseThrow(
            () ->
                Rejection.badBody("mcptt-regroup: an identity is not a SIP URI with a user part"));
  }

  @Override
  public void send(Notice notice, Consumer<Optional<Refusal>> outcome) {
    endpoint.loop.execute(() -> deliver(notice, outcome));
  }

  /** A member is not told who else is in a user regroup, nor any list in a removal (16.2.2.5). */
  private void deliver(Notice notice, Consumer<Optional<Refusal>> outcome) {
    Regroup regroup = notice.regroup();
    McpttId member = notice.member();
    boolean listed = notice.create() || member == null;
    BodyPart body =
        Contents.part(
            new RegroupDocument(
                notice.create(),
                regroup.id().toString(),
                regroup.template() == null ? null : regroup.template().toString(),
                listed ? regroup.groups().stream().map(McpttId::toString).toList() : List.of(),
                listed && member != null && regroup.groups().isEmpty()
                    ? List.of(member.toString())
                    : List.of()));
    McpttInfo.Builder info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, Objects.requireNonNullElse(member, regroup.id()).toString());
    List<BodyPart> parts = List.of(Contents.part(info.build()), body);
    if (member == null) {
      toFunctions.toControlling(notice.domain(), parts, outcome);
    } else {
      toMembers.toParticipating(member, parts, outcome);
    }
  }
}
