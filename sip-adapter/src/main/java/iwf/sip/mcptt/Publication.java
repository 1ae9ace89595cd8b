package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.Hop;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.Tokens;
import java.util.List;
import java.util.Objects;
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
  private final Membership membership;
  private final @Nullable String client;
  private final Outcome outcome;
  private final Delivery delivery;
  private final String id = Tokens.next();
  private @Nullable Receipt earlier;
  private @Nullable Hop hop;

  /** With no client, the user leaves the group. */
  Publication(
      Endpoint endpoint,
      Peer peer,
      Membership membership,
      @Nullable String client,
      @Nullable Receipt earlier,
      Outcome outcome) {
    this.endpoint = endpoint;
    this.peer = peer;
    this.membership = membership;
    this.client = client;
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
    AffiliationDocument document =
        AffiliationDocument.about(membership.group().toString())
            .with(
                membership.user().toString(),
                client == null ? List.of() : List.of(Affiliation.ofClient(client)))
            .withPId(id);
    SipRequest publish =
        endpoint
            .serviceRequest("PUBLISH", peer.settings().controlling())
            .add("Event", "presence")
            .add("Expires", client == null ? "0" : Headers.FOREVER)
            .body(membership.body(Contents.part(document)));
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
