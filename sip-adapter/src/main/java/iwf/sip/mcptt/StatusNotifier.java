package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A client's subscription to the affiliations of its user (TS 24.379 9.2.2.2.4, 9.2.2.2.5). */
final class StatusNotifier extends Subscription<StatusNotifier.Status> {
  record Status(McpttId user, List<Binding> clients, @Nullable String publicationId) {}

  private final Map<Client, StatusNotifier> table;
  private final Client subscriber;

  StatusNotifier(
      Endpoint endpoint,
      Peer peer,
      ServerTransaction first,
      Map<Client, StatusNotifier> table,
      Client subscriber) {
    super(
        endpoint,
        peer,
        first,
        endpoint.contact(peer, first.local()),
        first.request().number("Expires").orElse(HeaderValue.MAX_NUMBER),
        Notifier.MAX_WAITING);
    this.table = table;
    this.subscriber = subscriber;
  }

  /** A client has one subscription. It is listed at once, so that it misses no change. */
  @Override
  void watch() {
    StatusNotifier old = isFetch() ? null : table.put(subscriber, this);
    if (old != null) {
      old.end();
    }
    accept();
  }

  @Override
  void unwatch() {}

  @Override
  Rejection rejection(Refusal refusal) {
    return Refusals.ofAffiliation(refusal);
  }

  @Override
  long expires(SipRequest refresh) {
    return refresh.number("Expires").orElse(HeaderValue.MAX_NUMBER);
  }

  @Override
  BodyPart body(Status state) {
    Instant expires = Instant.now().plusSeconds(HeaderValue.MAX_NUMBER);
    AffiliationDocument document = AffiliationDocument.about(state.user().toString());
    for (Binding client : state.clients()) {
      document =
          document.with(
              client.clientId(),
              client.groups().stream()
                  .map(McpttId::toString)
                  .sorted()
                  .map(group -> new Affiliation(null, group, "affiliated", expires))
                  .toList());
    }
    return Contents.part(
        state.publicationId() == null ? document : document.withPId(state.publicationId()));
  }

  @Override
  Status again(Status state) {
    return new Status(state.user(), state.clients(), null);
  }

  @Override
  void remove() {
    table.remove(subscriber, this);
  }
}
