package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.alert.Delivery;
import iwf.core.alert.Delivery.Status;
import iwf.core.alert.News;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who has been told what, and who is still to be. It is stored, so a restart carries on. */
final class Deliveries {
  /** A server that has just restarted may not know its users for a minute or two. */
  static final int MAX_TIMES_A_STRANGER = 8;

  /** The alerts that the deliveries are of. */
  interface Source {
    Optional<Alert> find(Subject subject);

    void delivered(Subject subject);
  }

  private final DeskContext context;
  private final Ledger ledger;
  private final Outbox outbox;
  private final Source source;
  private final Courier courier;
  private final Map<Subject, Map<Recipient, Delivery>> table = new HashMap<>();
  private int size;

  Deliveries(DeskContext context, Ledger ledger, Outbox outbox, Source source) {
    this.context = context;
    this.ledger = ledger;
    this.outbox = outbox;
    this.source = source;
    this.courier = new Courier(context);
  }

  int size() {
    return size;
  }

  /** One that cannot be made under these settings stays on disk, in case they are changed back. */
  void restore(Delivery delivery) {
    Delivery.Key key = delivery.key();
    boolean hasNews = delivery.news() != null || source.find(key.subject()).isPresent();
    if (!hasNews) {
      ledger.note(key, null);
    } else if (courier.canReach(key.recipient())) {
      remember(delivery);
      if (delivery.status() == Status.PENDING) {
        dispatch(delivery);
      }
    } else if (delivery.status() == Status.PENDING) {
      String about = key.subject() + " cannot be told to " + key.recipient();
      context.journal().trouble(AlertJournal.Trouble.STRANDED, about);
    }
  }

  /** Those who have the alert, or should have. */
  List<Recipient> shownTo(Subject subject) {
    return of(subject).filter(one -> one.news() == null).map(one -> one.key().recipient()).toList();
  }

  boolean is(Subject subject, Recipient recipient, Status status) {
    Delivery delivery = table.getOrDefault(subject, Map.of()).get(recipient);
    return delivery != null && delivery.news() == null && delivery.status() == status;
  }

  /** Sends the alert, unless it is on its way already or has arrived. */
  void show(Subject subject, Recipient recipient) {
    if (!is(subject, recipient, Status.DELIVERED)) {
      remind(subject, recipient);
    }
  }

  /** Sends the alert, unless it is on its way already. */
  void remind(Subject subject, Recipient recipient) {
    if (!is(subject, recipient, Status.PENDING)) {
      post(subject, recipient, null);
    }
  }

  /** Sends the alert afresh to all, because it says something new. A tone would not say it. */
  void update(Subject subject) {
    shownTo(subject).stream()
        .filter(recipient -> !courier.isTone(recipient))
        .forEach(recipient -> post(subject, recipient, null));
  }

  /** Even one who never answered may have the alert, and so is told. */
  void takeBack(Subject subject, Recipient recipient, News cancellation) {
    if (courier.isTone(recipient)) {
      outbox.withdraw(subject, recipient);
      forget(new Delivery.Key(subject, recipient));
    } else {
      post(subject, recipient, cancellation);
    }
  }

  /** What each recipient is still to be told, other than the alert itself. */
  Map<Recipient, News> untold(Subject subject) {
    Map<Recipient, News> untold = new LinkedHashMap<>();
    of(subject).forEach(one -> untold.compute(one.key().recipient(), (to, none) -> one.news()));
    return untold;
  }

  void post(Subject subject, Recipient recipient, @Nullable News news) {
    Delivery delivery = new Delivery(new Delivery.Key(subject, recipient), Status.PENDING, news);
    save(delivery);
    dispatch(delivery);
  }

  /** A system that is back may take what it refused before. */
  void revive(Outbox.Route route) {
    table.keySet().stream()
        .flatMap(this::of)
        .filter(delivery -> delivery.status() == Status.REFUSED)
        .map(Delivery::key)
        .filter(key -> Courier.routeTo(key.recipient()).equals(route))
        .toList()
        .forEach(key -> post(key.subject(), key.recipient(), null));
  }

  private Stream<Delivery> of(Subject subject) {
    return table.getOrDefault(subject, Map.of()).values().stream();
  }

  private void dispatch(Delivery delivery) {
    Recipient recipient = delivery.key().recipient();
    Errand errand = new Telling(delivery.key(), delivery.news());
    outbox.post(delivery.key().subject(), recipient, Courier.routeTo(recipient), errand);
  }

  private void save(Delivery delivery) {
    remember(delivery);
    ledger.note(delivery.key(), delivery);
  }

  private void remember(Delivery delivery) {
    Delivery.Key key = delivery.key();
    Map<Recipient, Delivery> all =
        table.computeIfAbsent(key.subject(), none -> new LinkedHashMap<>());
    if (all.put(key.recipient(), delivery) == null) {
      size++;
    }
  }

  private void forget(Delivery.Key key) {
    Map<Recipient, Delivery> all = table.get(key.subject());
    if (all != null && all.remove(key.recipient()) != null) {
      size--;
      ledger.note(key, null);
      if (all.isEmpty()) {
        table.remove(key.subject());
      }
    }
  }

  private final class Telling implements Errand, Delivery.Errand {
    private final Delivery.Key key;
    private final @Nullable News news;
    private int timesAStranger;

    Telling(Delivery.Key key, @Nullable News news) {
      this.key = key;
      this.news = news;
    }

    @Override
    public void attempt(Consumer<Answer> answer) {
      News told = news != null ? news : source.find(key.subject()).orElseThrow().news();
      courier.tell(key.recipient(), key.subject(), told, answer);
    }

    @Override
    public boolean isSettledBy(Answer answer) {
      if (answer.is(Verdict.FAILED)
          || (answer.is(Verdict.STRANGER) && ++timesAStranger < MAX_TIMES_A_STRANGER)) {
        return false;
      }
      if (news != null) {
        forget(key);
      } else if (answer.is(Verdict.DELIVERED)) {
        save(new Delivery(key, Status.DELIVERED, null));
        source.delivered(key.subject());
      } else {
        save(new Delivery(key, Status.REFUSED, null));
      }
      return true;
    }

    @Override
    public Delivery.Key key() {
      return key;
    }

    @Override
    public boolean isAlert() {
      return news == null;
    }

    @Override
    public Duration patience() {
      return courier.patienceWith(key.recipient());
    }

    @Override
    public String toString() {
      boolean cancels = news != null && news.indicators().cancelsAlert();
      return key.subject() + (cancels ? ", cancelled, to " : " to ") + key.recipient();
    }
  }
}
