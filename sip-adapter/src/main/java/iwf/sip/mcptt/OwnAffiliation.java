package iwf.sip.mcptt;

import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.sip.mcptt.Publication.Receipt;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One of our users' affiliations to a peer's group (TS 29.379 9.2.1.2). The 200 to a PUBLISH is
 * only a receipt, and a NOTIFY gives the result; but some owners never send one.
 */
final class OwnAffiliation implements Publication.Outcome, Subscriber.Listener {
  private static final Duration NOTIFY_PATIENCE = Duration.ofSeconds(2);

  private enum State {
    NOT_AFFILIATED,
    /** The core is owed an outcome in this state and the next. */
    PUBLISHING,
    AWAITING_NOTIFY,
    AFFILIATED,
    LEAVING
  }

  private final Endpoint endpoint;
  private final Peer peer;
  private final Publishing turns;
  private final Membership membership;
  private final Runnable forget;
  private final Runnable suspectRestart;
  private State state = State.NOT_AFFILIATED;
  private String client = "";
  private @Nullable AffiliationEvents events;
  private @Nullable Publication publication;
  private @Nullable Receipt receipt;
  private @Nullable Subscriber subscriber;
  private Timer patience = Timer.NONE;
  private Timer renewal = Timer.NONE;

  /** A NOTIFY without our p-id has said no. It may be older than our PUBLISH. */
  private boolean doubted;

  private boolean watched;

  /**
   * @param forget is run once the user has left the group
   * @param suspectRestart is run if the owner no longer knows the subscription
   */
  OwnAffiliation(
      Endpoint endpoint,
      Peer peer,
      Publishing turns,
      Membership membership,
      Runnable forget,
      Runnable suspectRestart) {
    this.endpoint = endpoint;
    this.peer = peer;
    this.turns = turns;
    this.membership = membership;
    this.forget = forget;
    this.suspectRestart = suspectRestart;
  }

  void affiliate(String client, AffiliationEvents events) {
    this.client = client;
    this.events = events;
    publish(State.PUBLISHING);
  }

  void deaffiliate() {
    events = null;
    publish(State.LEAVING);
    unsubscribe();
  }

  /** Asks the owner whether it still has the subscription. False if there is none to ask about. */
  boolean checkAt(Peer owner) {
    if (peer != owner || state != State.AFFILIATED || subscriber == null) {
      return false;
    }
    subscriber.refresh();
    return true;
  }

  /** Signalling is stopping. A PUBLISH that withdraws the user is left to finish. */
  void close() {
    if (state != State.LEAVING) {
      quieten();
      if (isOutcomeOwed()) {
        deny(Refusal.UNREACHABLE);
      }
      unsubscribe();
    }
  }

  private void publish(State next) {
    quieten();
    state = next;
    doubted = false;
    String joining = next == State.LEAVING ? null : client;
    publication =
        new Publication(
            endpoint,
            peer,
            id -> membership.publication(joining, id),
            joining == null,
            receipt,
            this);
    if (next == State.LEAVING) {
      // The gateway may be stopping.
      publication.start();
    } else {
      turns.add(publication);
    }
  }

  private void quieten() {
    patience.cancel();
    renewal.cancel();
    if (publication != null) {
      publication.cancel();
      turns.remove(publication);
    }
  }

  @Override
  public void published(Receipt receipt, long lifetime) {
    turns.remove(Objects.requireNonNull(publication));
    if (state == State.LEAVING) {
      forget.run();
      return;
    }
    this.receipt = receipt;
    if (lifetime > 0 && lifetime < HeaderValue.MAX_NUMBER) {
      Duration half = Duration.ofSeconds(lifetime).dividedBy(2);
      renewal = endpoint.loop.schedule(half, () -> publish(State.PUBLISHING));
    }
    if (state == State.PUBLISHING) {
      state = State.AWAITING_NOTIFY;
      patience = endpoint.loop.schedule(NOTIFY_PATIENCE, this::concludeWithoutNotify);
    }
    if (subscriber != null && subscriber.hop().equals(receipt.hop())) {
      subscriber.refresh();
    } else {
      subscribe();
    }
  }

  @Override
  public void refused(Refusal refusal) {
    turns.remove(Objects.requireNonNull(publication));
    if (state == State.LEAVING) {
      forget.run();
    } else {
      deny(refusal);
    }
  }

  private void subscribe() {
    unsubscribe();
    subscriber =
        new Subscriber(
            endpoint, peer, membership.subscription(), Objects.requireNonNull(receipt).hop(), this);
  }

  private void unsubscribe() {
    if (subscriber != null) {
      subscriber.close();
      subscriber = null;
    }
  }

  @Override
  public void forgotten() {
    // In any other state a renewal is under way already.
    if (state == State.AFFILIATED) {
      subscriber = null;
      suspectRestart.run();
    }
  }

  @Override
  public void subscriptionFailed(boolean wasLive) {
    subscriber = null;
    if (wasLive && state == State.AFFILIATED) {
      // An owner that lost the subscription may have lost the affiliation with it.
      publish(State.PUBLISHING);
    } else if (wasLive && state == State.AWAITING_NOTIFY) {
      subscribe();
    } else if (state == State.AWAITING_NOTIFY) {
      concludeWithoutNotify();
    } else if (state == State.AFFILIATED && watched) {
      confirm(false);
    }
  }

  @Override
  public void notified(@Nullable AffiliationDocument document, boolean last) {
    boolean owed = isOutcomeOwed();
    if (last) {
      subscriber = null;
    }
    if (document != null && membership.isSubjectOf(document) && (owed || !last)) {
      read(document);
    }
    // A subscription that ends while we publish is replaced when the 200 comes.
    if (last && (state == State.AWAITING_NOTIFY || (state == State.AFFILIATED && !owed))) {
      deny(Refusal.NOT_AFFILIATED);
    }
  }

  private void read(AffiliationDocument document) {
    boolean answersUs = publication != null && document.pId().orElse("").equals(publication.id());
    if (state == State.PUBLISHING && !answersUs) {
      return;
    }
    String status = statusIn(document);
    if (status.equals("affiliated")) {
      if (state != State.AFFILIATED) {
        confirm(subscriber != null);
      }
    } else if (status.equals("affiliating")) {
      doubted = false;
    } else if (state == State.AFFILIATED || (answersUs && isOutcomeOwed())) {
      deny(Refusal.NOT_AFFILIATED);
    } else {
      doubted = true;
    }
  }

  /** Between servers an element has no status: that it is there means yes. */
  private String statusIn(AffiliationDocument document) {
    for (Affiliation one : membership.tupleIn(document).orElse(List.of())) {
      if (one.client() == null || one.client().equalsIgnoreCase(client)) {
        return Objects.requireNonNullElse(one.status(), "affiliated");
      }
    }
    return "absent";
  }

  private boolean isOutcomeOwed() {
    return state == State.PUBLISHING || state == State.AWAITING_NOTIFY;
  }

  private void concludeWithoutNotify() {
    if (doubted) {
      deny(Refusal.NOT_AFFILIATED);
    } else {
      confirm(false);
    }
  }

  private void confirm(boolean bySubscription) {
    watched = bySubscription;
    patience.cancel();
    state = State.AFFILIATED;
    if (events != null) {
      events.affiliated();
      if (watched) {
        events.watched();
      }
    }
  }

  private void deny(Refusal refusal) {
    patience.cancel();
    renewal.cancel();
    state = State.NOT_AFFILIATED;
    if (events != null) {
      events.notAffiliated(refusal);
    }
  }
}
