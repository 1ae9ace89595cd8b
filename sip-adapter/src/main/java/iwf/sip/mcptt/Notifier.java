package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Hop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipDialog;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One peer's subscription to one member's affiliation (TS 29.379 9.2.1.3.5, RFC 6665 4.2). */
final class Notifier implements Switchboard.Watcher, Switchboard.Reply, ResponseHandler {
  /** One NOTIFY is out at a time. Each holds the whole state, so the oldest can be dropped. */
  private static final int MAX_WAITING = 8;

  private record Report(List<String> clients, @Nullable String publicationId) {}

  private enum State {
    ASKING,
    ACTIVE,
    ENDED
  }

  private final Endpoint endpoint;
  private final Notifiers table;
  private final Notifiers.Key key;
  private final Membership membership;
  private final ServerTransaction first;
  private final SipDialog dialog;
  private final String contact;
  private final String event;
  private final Deque<Report> waiting = new ArrayDeque<>();
  private State state = State.ASKING;
  private @Nullable Report latest;
  private boolean sending;

  /** The next NOTIFY is the last: the peer fetches, or has unsubscribed. */
  private boolean closing;

  Notifier(
      Endpoint endpoint,
      Notifiers table,
      Notifiers.Key key,
      Peer peer,
      ServerTransaction first,
      boolean fetch) {
    this.endpoint = endpoint;
    this.table = table;
    this.key = key;
    this.membership = key.membership();
    this.first = first;
    this.closing = fetch;
    this.contact = endpoint.contact(first.local());
    this.event = first.request().header("Event").orElseThrow();
    this.dialog = SipDialog.answering(first, peer.routerBackTo(first), this::request);
  }

  void start() {
    try {
      endpoint.switchboard().watch(membership.group(), membership.user(), this, this);
    } catch (RuntimeException e) {
      forget();
      throw e;
    }
  }

  @Override
  public void accept() {
    endpoint.loop.execute(this::activate);
  }

  @Override
  public void refuse(Refusal refusal) {
    endpoint.loop.execute(
        () -> {
          endpoint.reject(first, Refusals.ofAffiliation(refusal));
          forget();
        });
  }

  @Override
  public void notify(Set<String> clients, @Nullable String publicationId) {
    Report report = new Report(clients.stream().sorted().toList(), publicationId);
    endpoint.loop.execute(() -> queue(report));
  }

  private void activate() {
    if (first.isAnswered()) {
      // The core took too long, and the stack has answered for us.
      end();
      return;
    }
    state = State.ACTIVE;
    if (!closing) {
      table.stand(key, this);
    }
    first.send(ok(first));
    sendNext();
  }

  private SipResponse ok(ServerTransaction subscribe) {
    return subscribe
        .response(200)
        .add("Contact", contact)
        .add("Expires", closing ? "0" : Headers.FOREVER)
        .add("P-Asserted-Identity", endpoint.assertedIdentity());
  }

  private void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    try {
      if (!request.method().equals("SUBSCRIBE")) {
        throw Headers.notAllowed();
      }
      Headers.checkRequire(request);
      Headers.checkEvent(request);
      closing |= Headers.expiresNow(request);
      transaction.send(ok(transaction));
      if (latest != null) {
        queue(new Report(latest.clients(), null));
      }
    } catch (Rejection rejection) {
      endpoint.reject(transaction, rejection);
    }
  }

  private void queue(Report report) {
    latest = report;
    if (waiting.size() == MAX_WAITING) {
      waiting.remove();
      endpoint.meters.dropped("notify_superseded");
    }
    waiting.add(report);
    sendNext();
  }

  private void sendNext() {
    if (state != State.ACTIVE || sending || waiting.isEmpty()) {
      return;
    }
    sending = true;
    if (closing) {
      dialog.send(notification("terminated;reason=timeout", waiting.removeLast()), IGNORE);
      end();
    } else {
      dialog.send(notification("active;expires=" + Headers.FOREVER, waiting.remove()), this);
    }
  }

  private SipRequest notification(String subscriptionState) {
    return dialog
        .request("NOTIFY")
        .add("Contact", contact)
        .add("Event", event)
        .add("Subscription-State", subscriptionState);
  }

  private SipRequest notification(String subscriptionState, Report report) {
    AffiliationDocument document = AffiliationDocument.about(membership.group().toString());
    if (!report.clients().isEmpty()) {
      Instant expires = Instant.now().plusSeconds(HeaderValue.MAX_NUMBER);
      List<Affiliation> clients =
          report.clients().stream().map(id -> Affiliation.ofClient(id).expiring(expires)).toList();
      document = document.with(membership.user().toString(), clients);
    }
    if (report.publicationId() != null) {
      document = document.withPId(report.publicationId());
    }
    return notification(subscriptionState).body(Contents.part(document));
  }

  @Override
  public void response(SipResponse response, Hop source) {
    sending = false;
    if (response.isSuccess()) {
      sendNext();
    } else {
      lose();
    }
  }

  @Override
  public void failed(Failure failure) {
    lose();
  }

  private void lose() {
    endpoint.meters.dropped("notify_failed");
    end();
  }

  /** Signalling is stopping. The peer is to subscribe again (RFC 6665 4.1.3). */
  void deactivate() {
    if (state == State.ACTIVE) {
      dialog.send(notification("terminated;reason=deactivated"), IGNORE);
    }
    first.refuse(503, "stopping");
    end();
  }

  void end() {
    if (state != State.ENDED) {
      forget();
      endpoint.switchboard().unwatch(membership.group(), membership.user(), this);
    }
  }

  private void forget() {
    state = State.ENDED;
    dialog.close();
    table.remove(key, this);
  }
}
