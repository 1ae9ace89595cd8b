package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.ResourceList;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The MESSAGEs that carry notices: to our users, from them, and through us (TS 24.379 11.1.9). */
final class Messages {
  /** Unanswered at one time. Each kind has its own, so that relaying cannot silence our users. */
  static final int MAX_IN_FLIGHT = 1_000;

  private final Endpoint endpoint;
  private final Peers peers;
  private int sending;
  private int relaying;

  Messages(Endpoint endpoint, Peers peers) {
    this.endpoint = endpoint;
    this.peers = peers;
  }

  /** One identity serves both functions, so the bodies tell which is meant. */
  void receive(ServerTransaction transaction) throws Rejection {
    SipRequest message = transaction.request();
    Contents contents = Contents.of(message);
    McpttInfo info = contents.info();
    Notices.Type type = Notices.Type.of(info);
    Optional<McpttId> ourUser =
        contents.hasResourceList()
            ? Optional.empty()
            : Contents.identity(info, InfoKey.REQUEST_URI).filter(endpoint::isOurs);
    McpttId recipient = ourUser.isPresent() ? ourUser.get() : admit(message, contents);
    Notice notice = Notices.read(type, Invitations.caller(message, info), recipient, info);
    endpoint.privateSwitchboard().received(notice, new Received(transaction, info, recipient));
  }

  /** The controlling function's checks (11.1.9.4 steps 1 to 3). Gives the recipient. */
  private McpttId admit(SipRequest message, Contents contents) throws Rejection {
    checkRoomToRelay();
    Headers.checkIcsi(message);
    return contents
        .resources()
        .filter(entries -> entries.size() == 1)
        .flatMap(entries -> McpttId.parse(entries.get(0)))
        .orElseThrow(() -> Refusals.ofCall(Refusal.CALLEE_UNCLEAR));
  }

  private void checkRoomToRelay() throws Rejection {
    if (relaying >= MAX_IN_FLIGHT) {
      throw Refusals.ofCall(Refusal.NO_RESOURCES);
    }
  }

  void send(Notice notice, Consumer<Refusal> failed) {
    Peer peer = peers.serving(notice.recipient()).orElse(null);
    if (peer == null || sending >= MAX_IN_FLIGHT) {
      endpoint.meters.dropped(peer == null ? "no_route" : "too_many_messages");
      failed.accept(peer == null ? Refusal.UNREACHABLE : Refusal.NO_RESOURCES);
      return;
    }
    BodyPart body =
        Multipart.join(
            List.of(
                Contents.part(Notices.write(notice)),
                Contents.part(ResourceList.of(List.of(notice.recipient().toString())))));
    sending++;
    new Delivery(
            endpoint,
            peer,
            hop -> message(peer.settings().controlling(), body),
            answer -> {
              sending--;
              if (answer.filter(SipResponse::isSuccess).isEmpty()) {
                failed.accept(answer.map(Refusals::ofUser).orElse(Refusal.UNREACHABLE));
              }
            })
        .start();
  }

  private SipRequest message(String psi, BodyPart body) {
    return Headers.acceptContact(endpoint.serviceRequest("MESSAGE", psi)).body(body);
  }

  /** A MESSAGE that awaits the core's word. */
  private final class Received implements PrivateSwitchboard.Reply {
    private final ServerTransaction transaction;
    private final McpttInfo info;
    private final McpttId recipient;

    Received(ServerTransaction transaction, McpttInfo info, McpttId recipient) {
      this.transaction = transaction;
      this.info = info;
      this.recipient = recipient;
    }

    @Override
    public void accept() {
      endpoint.loop.execute(() -> transaction.send(transaction.response(200)));
    }

    @Override
    public void refuse(Refusal refusal) {
      endpoint.loop.execute(() -> endpoint.reject(transaction, Refusals.ofCall(refusal)));
    }

    @Override
    public void passOn(@Nullable McpttId holder) {
      endpoint.loop.execute(
          () -> {
            try {
              relay(holder);
            } catch (Rejection rejection) {
              endpoint.reject(transaction, rejection);
            }
          });
    }

    /** Steps 4 to 13. Other relays may have taken the room while the core decided. */
    private void relay(@Nullable McpttId holder) throws Rejection {
      checkRoomToRelay();
      Peer peer =
          peers.serving(recipient).orElseThrow(() -> Refusals.ofCall(Refusal.CALLEE_NOT_FOUND));
      BodyPart body = Contents.part(Notices.passedOn(info, recipient, holder));
      List<String> identities = transaction.request().list("P-Asserted-Identity");
      String asserted =
          identities.isEmpty() ? endpoint.assertedIdentity() : String.join(", ", identities);
      relaying++;
      new Delivery(
              endpoint,
              peer,
              hop ->
                  message(peer.settings().participating(), body)
                      .set("P-Asserted-Identity", asserted),
              answer -> {
                relaying--;
                answer.ifPresentOrElse(this::passBack, () -> refuse(Refusal.UNREACHABLE));
              })
          .start();
    }

    private void passBack(SipResponse answer) {
      // A redirection is meant for us, and we follow none.
      int status = answer.isSuccess() ? 200 : answer.status() < 400 ? 502 : answer.status();
      SipResponse response = transaction.response(status);
      answer.list("Warning").forEach(warning -> response.add("Warning", warning));
      answer.header("Retry-After").ifPresent(delay -> response.add("Retry-After", delay));
      if (answer.isSuccess()) {
        transaction.send(response);
      } else {
        transaction.refuse(response, "relayed");
      }
    }
  }
}
