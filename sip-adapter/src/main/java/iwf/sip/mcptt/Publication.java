package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.ClientTransaction;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import iwf.sip.stack.Tokens;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One PUBLISH to a group's owner, through to its outcome (TS 29.379 9.2.1.2.6, RFC 3903). */
final class Publication implements Failover.Request, ResponseHandler {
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
  private final Failover failover;
  private final String id = Tokens.next();
  private @Nullable Receipt earlier;
  private @Nullable Hop hop;
  private @Nullable ClientTransaction transaction;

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
    this.failover = new Failover(endpoint.loop, peer, this);
  }

  /** The p-id, which the NOTIFY that answers this repeats. */
  String id() {
    return id;
  }

  void start() {
    failover.start();
  }

  /** No outcome follows. */
  void cancel() {
    failover.stop();
    abandon();
  }

  @Override
  public void send(Hop to) {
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
    transaction = endpoint.stack.send(publish, to, this);
  }

  @Override
  public void provisional(SipResponse response) {
    failover.accepts(response);
  }

  @Override
  public void response(SipResponse response, Hop source) {
    Hop to = Objects.requireNonNull(hop);
    if (!failover.accepts(response)) {
      return;
    }
    if (response.status() == 412 && earlier != null) {
      // The owner has restarted, and forgotten the tag.
      earlier = null;
      failover.resent();
      send(to);
      return;
    }
    failover.stop();
    if (response.isSuccess()) {
      Receipt receipt = new Receipt(to, response.header("SIP-ETag").orElse(null));
      outcome.published(receipt, response.number("Expires").orElse(0));
    } else {
      outcome.refused(Refusals.of(response, Refusal.UNKNOWN_GROUP));
    }
  }

  @Override
  public void failed(Failure failure) {
    failover.failed(failure);
  }

  @Override
  public void abandon() {
    if (transaction != null) {
      transaction.cancel();
    }
  }

  @Override
  public void unreachable() {
    outcome.refused(Refusal.UNREACHABLE);
  }
}
