package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.Tokens;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One PUBLISH to a group's owner, through to its outcome (TS 29.379 9.2.1.2.6, RFC 3903). */
final class Publication implements Delivery.Request {
  /** The server that holds a publication, and its name for it. */
  record Receipt(Hop hop, @Nullable String entityTag) {}

  interface Outcome {
    /** The lifetime is what the owner granted, in seconds. */
    void published(Receipt receipt, long lifetime);

    void refused(Refusal refusal);
  }

  private final Endpoint endpoint;
  private final Peer peer;
  private final Function<String, BodyPart> body;
  private final boolean leaving;
  private final Outcome outcome;
  private final Delivery delivery;
  private final String id = Tokens.next();
  private @Nullable Receipt earlier;
  private @Nullable Hop hop;

  /** The body is made from the p-id. */
  Publication(
      Endpoint endpoint,
      Peer peer,
      Function<String, BodyPart> body,
      boolean leaving,
      @Nullable Receipt earlier,
      Outcome outcome) {
    this.endpoint = endpoint;
    this.peer = peer;
    this.body = body;
    this.leaving = leaving;
    this.earlier = earlier;
    this.outcome = outcome;
    this.delivery =
        new Delivery(
            endpoint,
            peer,
            this,
            answer ->
                answer.ifPresentOrElse(this::answered, () -> outcome.refused(Refusal.UNREACHABLE)));
  }

  /** The p-id, which the NOTIFY that answers this repeats. */
  String id() {
    return id;
  }

  void start() {
    delivery.start();
  }

  /** No outcome follows. */
  void cancel() {
    delivery.cancel();
  }

  @Override
  public SipRequest makeFor(Hop to) {
    SipRequest publish =
        endpoint
            .serviceRequest("PUBLISH", peer.settings().controlling())
            .add("Event", "presence")
            .add("Expires", leaving ? "0" : Headers.FOREVER)
            .body(body.apply(id));
    if (earlier != null && earlier.hop().equals(to) && earlier.entityTag() != null) {
      publish.add("SIP-If-Match", earlier.entityTag());
    }
    hop = to;
    return publish;
  }

  @Override
  public boolean isMendedAfter(SipResponse response) {
    if (response.status() != 412 || earlier == null) {
      return false;
    }
    // The owner has restarted, and forgotten the tag.
    earlier = null;
    return true;
  }

  private void answered(SipResponse response) {
    if (response.isSuccess()) {
      Receipt receipt =
          new Receipt(Objects.requireNonNull(hop), response.header("SIP-ETag").orElse(null));
      outcome.published(receipt, response.number("Expires").orElse(0));
    } else {
      outcome.refused(Refusals.of(response, Refusal.UNKNOWN_GROUP));
    }
  }
}
