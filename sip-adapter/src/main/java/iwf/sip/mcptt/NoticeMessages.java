package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.schemas.ResourceList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The MESSAGEs that carry notices: to our users, from them, and through us (TS 24.379 11.1.9). */
final class NoticeMessages {
  private final Endpoint endpoint;
  private final Relay relay;
  private final Outbox outbox;

  NoticeMessages(Endpoint endpoint, Peers peers, Relay relay) {
    this.endpoint = endpoint;
    this.relay = relay;
    this.outbox = new Outbox(endpoint, peers, Outbox.USUAL_IN_FLIGHT);
  }

  void receive(IncomingMessage message) throws Rejection {
    McpttId recipient = relay.recipientOf(message);
    endpoint
        .privateSwitchboard()
        .received(
            Notices.read(message.kind, message.sender(), recipient, message.info),
            new PrivateSwitchboard.Reply() {
              @Override
              public void accept() {
                message.accept();
              }

              @Override
              public void refuse(Refusal refusal) {
                message.refuse(refusal);
              }

              @Override
              public void passOn(@Nullable McpttId holder) {
                endpoint.loop.execute(
                    () ->
                        relay.passOn(
                            message, recipient, Notices.passedOn(message.info, recipient, holder)));
              }
            });
  }

  void send(Notice notice, Consumer<Refusal> failed) {
    outbox.toControlling(
        notice.recipient(),
        List.of(
            Contents.part(Notices.write(notice)),
            Contents.part(ResourceList.of(List.of(notice.recipient().toString())))),
        refusal -> refusal.ifPresent(failed));
  }
}
