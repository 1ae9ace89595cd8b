package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.Delivery;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.whereabouts.Distances;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Alarms.State;
import iwf.lmr.api.Location;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The outstanding alerts. Each change is stored, and told to whom it concerns. Whoever calls has
 * authorised it; nothing here ends an alert by itself.
 */
final class Alerts implements Whereabouts.Listener, Deliveries.Source {
  static final int MAX_ALERTS = 10_000;

  /** With so many deliveries remembered, new alerts are refused. */
  static final int MAX_DELIVERIES = 200_000;

  /** A later repeat is sent again: a far system may have cleared the alert without telling us. */
  static final Duration STALE = Duration.ofMinutes(2);

  /** A repeat from so far away is sent again. Less may be the receiver's own scatter. */
  static final double MOVED_METRES = 100;

  /** Told after a change. It may make another only from a timer. */
  interface Listener {
    /** With no earlier state, the alert is new, or back after a restart. */
    default void changed(@Nullable Alert before, Alert now) {}

    /** A repeat is being sent to everybody again. */
    default void renewed(Alert alert) {}

    default void acknowledged(Alert alert) {}

    default void ended(Alert alert) {}
  }

  private static final class Entry {
    Alert alert;
    @Nullable Location lastTold;
    long lastDelivery;

    /** It is back after a restart, which may have lost a cancellation that recipients had. */
    boolean restored;

    Entry(Alert alert, long lastDelivery) {
      this.alert = alert;
      this.lastTold = alert.location();
      this.lastDelivery = lastDelivery;
    }
  }

  private final DeskContext context;
  private final Ledger ledger;
  private final Audience audience;
  private final Deliveries deliveries;
  private final Map<Subject, Entry> entries = new LinkedHashMap<>();
  private final List<Listener> listeners = new ArrayList<>();

  Alerts(DeskContext context, Ledger ledger, Outbox outbox) {
    this.context = context;
    this.ledger = ledger;
    this.audience = new Audience(context);
    this.deliveries = new Deliveries(context, ledger, outbox, this);
  }

  void listen(Listener listener) {
    listeners.add(listener);
  }

  Audience audience() {
    return audience;
  }

  Deliveries deliveries() {
    return deliveries;
  }

  @Override
  public Optional<Alert> find(Subject subject) {
    return Optional.ofNullable(entries.get(subject)).map(entry -> entry.alert);
  }

  List<Alert> where(Predicate<Alert> test) {
    return entries.values().stream().map(entry -> entry.alert).filter(test).toList();
  }

  /** Whether another system's controlling function has the last word on it. */
  boolean isControlledElsewhere(Alert alert) {
    return alert.particulars().scope() != Particulars.Scope.PRIVATE
        && !context.directory().isOurs(alert.target());
  }

  /** Whether it is for us to tell that function of it. */
  boolean isOursToReport(Alert alert) {
    return isControlledElsewhere(alert)
        && (alert.origin() != null || context.directory().isRadioSide(alert.user()));
  }

  void restore(List<Alert> saved, List<Delivery> itsDeliveries) {
    saved.forEach(alert -> entries.put(alert.subject(), new Entry(alert, context.agenda().now())));
    entries.values().forEach(entry -> entry.restored = true);
    itsDeliveries.forEach(deliveries::restore);
    context.journal().alertsActive(entries.size());
    for (Alert alert : saved) {
      context.journal().stands(alert);
      listeners.forEach(listener -> listener.changed(null, alert));
      showIfStanding(alert);
    }
    saved.stream()
        .filter(alert -> alert.particulars().scope() == Particulars.Scope.GROUP)
        .filter(alert -> !context.knows(alert.target()))
        .map(alert -> alert.subject() + " is on a group that no longer exists")
        .forEach(about -> context.journal().trouble(AlertJournal.Trouble.STRANDED, about));
  }

  /** Takes a new alert, or a repeat. False if there is no room for it. */
  boolean raise(Alert raised) {
    Entry entry = entries.get(raised.subject());
    if (entry == null && (entries.size() >= MAX_ALERTS || deliveries.size() >= MAX_DELIVERIES)) {
      return false;
    }
    if (entry == null || entry.alert.state() == State.CANCEL_PENDING) {
      begin(raised, entry == null ? null : entry.alert);
    } else {
      repeat(entry, raised);
    }
    if (raised.location() != null) {
      context.whereabouts().located(raised.user(), raised.location());
    }
    return true;
  }

  private void begin(Alert raised, @Nullable Alert cancelled) {
    Alert alert = isOursToReport(raised) ? raised.with(State.CONFIRM_PENDING) : raised;
    entries.put(alert.subject(), new Entry(alert, context.agenda().now()));
    ledger.note(alert.subject(), alert);
    Set<Recipient> recipients = audience.of(alert);
    context.journal().raised(alert, recipients.size());
    context.journal().alertsActive(entries.size());
    recipients.forEach(recipient -> deliveries.show(alert.subject(), recipient));
    listeners.forEach(listener -> listener.changed(cancelled, alert));
  }

  private void repeat(Entry entry, Alert repeat) {
    Alert alert = entry.alert.repeatedAs(repeat);
    Subject subject = alert.subject();
    boolean stale =
        entry.restored || context.agenda().since(entry.lastDelivery).compareTo(STALE) >= 0;
    entry.restored = false;
    boolean saysMore =
        hasMoved(entry.lastTold, alert.location())
            || !alert.particulars().text().equals(entry.alert.particulars().text());
    boolean again = stale || saysMore || alert.state() == State.NO_ALERT;
    context.journal().repeated(alert, again);
    boolean reported = alert.state() != State.CONFIRM_PENDING;
    update(again && isOursToReport(alert) ? alert.with(State.CONFIRM_PENDING) : alert);
    if (saysMore) {
      deliveries.update(subject);
    }
    if (stale) {
      entry.lastDelivery = context.agenda().now();
      deliveries.shownTo(subject).forEach(recipient -> deliveries.remind(subject, recipient));
    }
    if (stale || saysMore) {
      entry.lastTold = alert.location();
    }
    if (saysMore && !reported) {
      listeners.forEach(listener -> listener.renewed(entry.alert));
    }
  }

  private static boolean hasMoved(@Nullable Location from, @Nullable Location to) {
    return to != null && (from == null || Distances.metresBetween(from, to) >= MOVED_METRES);
  }

  /** Replaces an outstanding alert. Addressees who come or go are told. */
  void update(Alert now) {
    Entry entry = Objects.requireNonNull(entries.get(now.subject()));
    Alert before = entry.alert;
    if (now.equals(before)) {
      return;
    }
    entry.alert = now;
    ledger.note(now.subject(), now);
    boolean readdressed = !now.addressees().equals(before.addressees());
    if (readdressed || now.state() != before.state()) {
      context.journal().stands(now);
    }
    if (before.state() == State.CANCEL_PENDING) {
      showIfStanding(now);
    } else if (readdressed) {
      readdress(before, now);
    }
    listeners.forEach(listener -> listener.changed(before, now));
  }

  private void showIfStanding(Alert alert) {
    if (alert.state() != State.CANCEL_PENDING) {
      Set<Recipient> untold = audience.of(alert);
      deliveries.shownTo(alert.subject()).forEach(untold::remove);
      untold.forEach(recipient -> deliveries.show(alert.subject(), recipient));
    }
  }

  /** TS 24.379 12.1a.3.3. A talkgroup keeps the alert, since others may need it there. */
  private void readdress(Alert before, Alert now) {
    Set<McpttId> gone = before.addressees().all();
    for (McpttId user : now.addressees().all()) {
      if (!gone.remove(user)) {
        audience.of(user).forEach(recipient -> deliveries.show(now.subject(), recipient));
      }
    }
    News over = News.cancelling(now.user(), now.user(), now.particulars());
    gone.stream()
        .flatMap(user -> audience.of(user).stream())
        .filter(recipient -> !(recipient instanceof Recipient.Talkgroup))
        .forEach(recipient -> deliveries.takeBack(now.subject(), recipient, over));
  }

  /** One of our users cancels. Radios are told at once, since the other system may be down. */
  void cancel(Alert alert, McpttId by) {
    if (!isControlledElsewhere(alert) || alert.state() == State.NO_ALERT) {
      end(alert, by);
    } else if (alert.state() != State.CANCEL_PENDING) {
      update(alert.cancelledBy(by));
      takeBack(alert, News.cancelling(alert.user(), by, alert.particulars()));
    }
  }

  void end(Alert alert, McpttId by) {
    end(alert, News.cancelling(alert.user(), by, alert.particulars()));
  }

  void end(Alert alert, News cancellation) {
    entries.remove(alert.subject());
    ledger.note(alert.subject(), null);
    context.journal().ended(alert, cancellation.sender());
    context.journal().alertsActive(entries.size());
    takeBack(alert, cancellation);
    listeners.forEach(listener -> listener.ended(alert));
  }

  private void takeBack(Alert alert, News cancellation) {
    for (Recipient recipient : deliveries.shownTo(alert.subject())) {
      deliveries.takeBack(alert.subject(), recipient, cancellation);
    }
    // A phone learns from <originated-by> that its own alert is over (12.1a.1.3).
    boolean byAnother = !cancellation.sender().equals(alert.user());
    if (byAnother
        && !isControlledElsewhere(alert)
        && !context.directory().isRadioSide(alert.user())) {
      deliveries.post(alert.subject(), new Recipient.Phone(alert.user()), cancellation);
    }
  }

  @Override
  public void delivered(Subject subject) {
    Entry entry = entries.get(subject);
    if (entry != null) {
      entry.lastDelivery = context.agenda().now();
      listeners.forEach(listener -> listener.acknowledged(entry.alert));
    }
  }

  @Override
  public void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {
    GroupProfile profile = context.directory().group(group).orElse(null);
    if (!affiliated || profile == null) {
      return;
    }
    for (Alert alert : where(one -> isFor(one, group) && !one.user().equals(user))) {
      for (Recipient recipient : audience.ofLatecomer(profile, user)) {
        if (!isCoveredByTalkgroup(alert, recipient, group)) {
          deliveries.remind(alert.subject(), recipient);
        }
      }
    }
  }

  /** Whether the alert stands on this group, or on a regroup of it. */
  private boolean isFor(Alert alert, McpttId group) {
    return alert.particulars().scope() == Particulars.Scope.GROUP
        && alert.state() != State.CANCEL_PENDING
        && (alert.target().equals(group) || context.groups().isPartOf(group, alert.target()));
  }

  private boolean isCoveredByTalkgroup(Alert alert, Recipient recipient, McpttId group) {
    return recipient instanceof Recipient.Unit unit
        && deliveries.is(
            alert.subject(),
            new Recipient.Talkgroup(unit.system(), group),
            Delivery.Status.PENDING);
  }
}
