package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.schemas.AffiliationFilter;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.mcptt.Publication.Receipt;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.HeaderValue;
import iwf.sip.stack.Loop.Timer;
import iwf.sip.stack.Multipart;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One client's affiliations (TS 24.379 9.2.1). Each PUBLISH lists all its groups, and one
 * subscription tells how they stand. The 200 is only a receipt, but some servers send no NOTIFY.
 */
final class UeAffiliations implements Publication.Outcome, Subscriber.Listener {
  private static final Duration NOTIFY_PATIENCE = Duration.ofSeconds(2);

  /** A server can restart between two probes, and then invites us to nothing. A refresh tells. */
  private static final Duration RESTART_CHECK = Duration.ofSeconds(30);

  private enum State {
    /** The core is owed an outcome in this state and the next two. */
    UNSENT,
    SENT,
    /** A NOTIFY without our p-id has said no. It may be older than our PUBLISH. */
    DOUBTED,
    AFFILIATED,
    DENIED
  }

  private static final class Wish {
    final AffiliationEvents events;
    State state = State.UNSENT;

    Wish(AffiliationEvents events) {
      this.events = events;
    }

    void confirm() {
      if (state != State.AFFILIATED) {
        state = State.AFFILIATED;
        events.affiliated();
      }
    }

    void deny(Refusal refusal) {
      if (state != State.DENIED) {
        state = State.DENIED;
        events.notAffiliated(refusal);
      }
    }
  }

  private final Endpoint endpoint;
  private final UeClient client;

  /** At most one for each group in the settings. */
  private final Map<McpttId, Wish> wishes = new LinkedHashMap<>();

  private @Nullable Publication publication;
  private @Nullable Receipt receipt;
  private @Nullable Subscriber subscriber;
  private Timer patience = Timer.NONE;
  private Timer renewal = Timer.NONE;
  private Timer check = Timer.NONE;
  private boolean changed;
  private boolean publishing;
  private boolean closed;

  UeAffiliations(Endpoint endpoint, UeClient client) {
    this.endpoint = endpoint;
    this.client = client;
  }

  boolean has(McpttId group) {
    Wish wish = wishes.get(group);
    return wish != null && wish.state != State.DENIED;
  }

  /** While the client is yet to be authorised, the outcome waits for that. */
  void affiliate(McpttId group, AffiliationEvents events) {
    Wish wish = new Wish(events);
    wishes.put(group, wish);
    if (client.isRefused() || closed) {
      wish.deny(Refusal.UNREACHABLE);
    }
    publishSoon();
  }

  void deaffiliate(McpttId group) {
    wishes.remove(group);
    publishSoon();
  }

  /** The client is authorised, and the server may know nothing else of it. */
  void restore() {
    quieten();
    unsubscribe();
    if (!wishes.isEmpty()) {
      wishes.values().forEach(wish -> wish.state = State.UNSENT);
      publishSoon();
    }
  }

  /** The client is not authorised. */
  void lost() {
    quieten();
    unsubscribe();
    wishes.values().forEach(wish -> wish.deny(Refusal.UNREACHABLE));
  }

  /** Leaves every group at once. */
  void close() {
    boolean published = publishing || receipt != null;
    lost();
    wishes.clear();
    if (published && client.isAuthorised()) {
      publish();
    }
    closed = true;
  }

  /** Groups ask together, so that one PUBLISH serves many. One goes at a time (RFC 3903 4.1). */
  private void publishSoon() {
    changed = true;
    endpoint.loop.execute(
        () -> {
          if (changed && !publishing && !closed && client.isAuthorised()) {
            publish();
          }
        });
  }

  private void publish() {
    quieten();
    changed = false;
    publishing = true;
    List<Affiliation> groups = new ArrayList<>();
    wishes.forEach(
        (group, wish) -> {
          groups.add(new Affiliation(null, group.toString(), null, null));
          wish.state = wish.state == State.UNSENT ? State.SENT : wish.state;
        });
    AffiliationDocument document = AffiliationDocument.about(user()).with(client.clientId, groups);
    publication =
        new Publication(
            endpoint,
            client.peer,
            id -> body(Contents.part(document.withPId(id))),
            groups.isEmpty(),
            receipt,
            this);
    publication.start();
  }

  private BodyPart body(BodyPart other) {
    McpttInfo info = McpttInfo.builder().set(InfoKey.REQUEST_URI, user()).build();
    return Multipart.join(List.of(Contents.part(info), other));
  }

  private String user() {
    return client.account.mcpttId().toString();
  }

  @Override
  public void published(Receipt given, long lifetime) {
    settled();
    if (wishes.isEmpty()) {
      receipt = null;
      unsubscribe();
      return;
    }
    receipt = given;
    if (lifetime > 0 && lifetime < HeaderValue.MAX_NUMBER) {
      renewal =
          endpoint.loop.schedule(Duration.ofSeconds(lifetime).dividedBy(2), this::publishSoon);
    }
    patience.cancel();
    patience = endpoint.loop.schedule(NOTIFY_PATIENCE, this::concludeWithoutNotify);
    if (subscriber != null && subscriber.hop().equals(given.hop())) {
      refresh();
    } else {
      unsubscribe();
      BodyPart filter = Contents.part(new AffiliationFilter(List.of(client.clientId)));
      subscriber = new Subscriber(endpoint, client.peer, body(filter), given.hop(), this);
      check = endpoint.loop.schedule(RESTART_CHECK, this::refresh);
    }
  }

  @Override
  public void refused(Refusal refusal) {
    settled();
    wishes.values().stream()
        .filter(wish -> wish.state != State.UNSENT)
        .forEach(wish -> wish.deny(refusal));
  }

  private void settled() {
    publishing = false;
    if (changed) {
      publishSoon();
    }
  }

  private void refresh() {
    check.cancel();
    if (subscriber != null) {
      subscriber.refresh();
      check = endpoint.loop.schedule(RESTART_CHECK, this::refresh);
    }
  }

  @Override
  public void notified(@Nullable AffiliationDocument document, boolean last) {
    if (document != null) {
      read(document);
    }
    if (last) {
      subscriber = null;
      // The core asks again, after a pause.
      if (!publishing) {
        refused(Refusal.NOT_AFFILIATED);
      }
    }
  }

  private void read(AffiliationDocument document) {
    boolean answersUs = publication != null && document.pId().orElse("").equals(publication.id());
    if (publishing && !answersUs) {
      return;
    }
    Map<McpttId, String> statuses = statusesIn(document);
    wishes.forEach(
        (group, wish) -> {
          String status = statuses.getOrDefault(group, "absent");
          if (wish.state == State.UNSENT) {
            return;
          } else if (status.equals("affiliated")) {
            wish.confirm();
          } else if (status.equals("affiliating")) {
            wish.state = wish.state == State.DOUBTED ? State.SENT : wish.state;
          } else if (wish.state == State.SENT && !answersUs) {
            wish.state = State.DOUBTED;
          } else if (wish.state == State.AFFILIATED || answersUs) {
            wish.deny(Refusal.NOT_AFFILIATED);
          }
        });
  }

  /** The user's other clients have tuples of their own. */
  private Map<McpttId, String> statusesIn(AffiliationDocument document) {
    Map<McpttId, String> statuses = new HashMap<>();
    document.tuples().entrySet().stream()
        .filter(tuple -> tuple.getKey().equalsIgnoreCase(client.clientId))
        .flatMap(tuple -> tuple.getValue().stream())
        .forEach(
            one ->
                Optional.ofNullable(one.group())
                    .flatMap(McpttId::parse)
                    .ifPresent(
                        group ->
                            statuses.put(
                                group, Objects.requireNonNullElse(one.status(), "affiliated"))));
    return statuses;
  }

  @Override
  public void forgotten() {
    client.doubt();
  }

  @Override
  public void subscriptionFailed(boolean wasLive) {
    subscriber = null;
    if (wasLive) {
      publishSoon();
    } else if (!publishing) {
      concludeWithoutNotify();
    }
  }

  private void concludeWithoutNotify() {
    for (Wish wish : wishes.values()) {
      if (wish.state == State.SENT) {
        wish.confirm();
      } else if (wish.state == State.DOUBTED) {
        wish.deny(Refusal.NOT_AFFILIATED);
      }
    }
  }

  private void quieten() {
    patience.cancel();
    renewal.cancel();
    publishing = false;
    if (publication != null) {
      publication.cancel();
    }
  }

  private void unsubscribe() {
    check.cancel();
    if (subscriber != null) {
      subscriber.close();
      subscriber = null;
    }
  }
}
