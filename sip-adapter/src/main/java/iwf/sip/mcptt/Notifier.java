package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One peer's subscription to one member's affiliation (TS 29.379 9.2.1.3.5). */
final class Notifier extends Subscription<Notifier.Clients> implements Switchboard.Watcher {
  /** Each may answer a publication, so a few are kept. */
  static final int MAX_WAITING = 8;

  record Clients(List<String> ids, @Nullable String publicationId) {}

  private final Notifiers table;
  private final Notifiers.Key key;
  private final Membership membership;

  Notifier(
      Endpoint endpoint,
      Notifiers table,
      Notifiers.Key key,
      Peer peer,
      ServerTransaction first,
      boolean fetch) {
    super(
        endpoint,
        peer,
        first,
        endpoint.contact(peer, first.local()),
        fetch ? 0 : HeaderValue.MAX_NUMBER,
        MAX_WAITING);
    this.table = table;
    this.key = key;
    this.membership = key.membership();
  }

  @Override
  void watch() {
    endpoint.switchboard().watch(membership.group(), membership.user(), this, this);
  }

  @Override
  void unwatch() {
    endpoint.switchboard().unwatch(membership.group(), membership.user(), this);
  }

  @Override
  public void notify(Set<String> clients, @Nullable String publicationId) {
    Clients state = new Clients(clients.stream().sorted().toList(), publicationId);
    endpoint.loop.execute(() -> queue(state));
  }

  @Override
  Rejection rejection(Refusal refusal) {
    return Refusals.ofAffiliation(refusal);
  }

  @Override
  long expires(SipRequest refresh) throws Rejection {
    return Headers.expiresNow(refresh) ? 0 : HeaderValue.MAX_NUMBER;
  }

  @Override
  BodyPart body(Clients state) {
    AffiliationDocument document = AffiliationDocument.about(membership.group().toString());
    if (!state.ids().isEmpty()) {
      Instant expires = Instant.now().plusSeconds(HeaderValue.MAX_NUMBER);
      List<Affiliation> clients =
          state.ids().stream().map(id -> Affiliation.ofClient(id).expiring(expires)).toList();
      document = document.with(membership.user().toString(), clients);
    }
    if (state.publicationId() != null) {
      document = document.withPId(state.publicationId());
    }
    return Contents.part(document);
  }

  @Override
  Clients again(Clients state) {
    return new Clients(state.ids(), null);
  }

  @Override
  void stand() {
    table.stand(key, this);
  }

  @Override
  void remove() {
    table.remove(key, this);
  }
}
