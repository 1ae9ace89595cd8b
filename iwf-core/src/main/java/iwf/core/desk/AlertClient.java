package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.Answer;
import iwf.core.alert.Answer.Verdict;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Subscribers;
import iwf.core.signalling.Indicators;
import iwf.core.time.Agenda;
import iwf.lmr.api.Alarms.State;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Speaks for our users to another system's controlling function (TS 24.379 12.1.1, 12.1a.1). The
 * alert's state is the client's: MEA or AH-MEA 1 to 4. Unlike a phone's client it never gives up on
 * a failure, which the radio's user could not see.
 */
final class AlertClient implements Alerts.Listener {
  /** How long after its 200 the receipt may still say that an ad hoc alert was not cancelled. */
  static final Duration RECEIPT_PATIENCE = Duration.ofSeconds(5);

  private static final String CONTROLLER = "controlling function";

  private final DeskContext context;
  private final Alerts alerts;
  private final Outbox outbox;
  private final Map<Subject, Agenda.Timer> awaitingReceipt = new HashMap<>();

  AlertClient(DeskContext context, Alerts alerts, Outbox outbox) {
    this.context = context;
    this.alerts = alerts;
    this.outbox = outbox;
  }

  @Override
  public void changed(@Nullable Alert before, Alert now) {
    if (before == null || before.state() != now.state()) {
      renewed(now);
    }
  }

  @Override
  public void renewed(Alert alert) {
    if (!alerts.isControlledElsewhere(alert)) {
      return;
    }
    ended(alert);
    Subject subject = alert.subject();
    Outbox.Route route = Outbox.Route.to(alert.target());
    if (alert.state() == State.CONFIRM_PENDING) {
      outbox.post(subject, CONTROLLER, route, new Raising(subject));
    } else if (alert.state() == State.CANCEL_PENDING) {
      outbox.post(subject, CONTROLLER, route, new Cancelling(subject));
    }
  }

  @Override
  public void ended(Alert alert) {
    outbox.withdraw(alert.subject(), CONTROLLER);
    Optional.ofNullable(awaitingReceipt.remove(alert.subject())).ifPresent(Agenda.Timer::stop);
  }

  /** A receipt names the group that the controlling function made, and settles a cancellation. */
  void received(AlertMessage.Receipt receipt) {
    List<Alert> asked =
        alerts.where(
            alert ->
                receipt.adHoc()
                    && alert.isAdHoc()
                    && alerts.isControlledElsewhere(alert)
                    && isAskedBy(alert, receipt.addressee()));
    String client = receipt.clientId();
    if (client != null && !client.equals(Directory.clientIdOf(receipt.addressee()))) {
      return;
    }
    McpttId group = receipt.group();
    Alert alert =
        asked.stream()
            .filter(one -> one.control().group().equals(group))
            .findFirst()
            .or(() -> latestUnnamed(asked, group))
            .orElse(null);
    if (alert == null) {
      return;
    }
    if (receipt.standing().cancelsAlert() && alert.state() == State.CANCEL_PENDING) {
      alerts.end(alert, askerOf(alert));
    } else if (receipt.standing().raisesAlert()) {
      // Until the cancellation has its 200, this is a late receipt for the alert itself.
      boolean kept = awaitingReceipt.containsKey(alert.subject());
      Alert named = group == null ? alert : alert.renamed(group);
      alerts.update(kept ? named.with(State.INITIATED) : named);
    }
  }

  private static Optional<Alert> latestUnnamed(List<Alert> asked, @Nullable McpttId group) {
    return asked.stream()
        .filter(alert -> group == null || alert.control().group().equals(alert.target()))
        .max(
            Comparator.comparing((Alert alert) -> alert.state() == State.CANCEL_PENDING)
                .thenComparing(asked::indexOf));
  }

  /**
   * Asks to end a group's condition. It is not stored: hours later, it might end somebody else's
   * emergency.
   */
  void requestCancel(McpttId group, McpttId by, Urgency urgency) {
    McpttId sender = usualIdentity(group, by);
    News news =
        new News(
            sender, Indicators.stating(urgency, false), Particulars.of(Particulars.Scope.GROUP));
    AlertMessage request = new AlertMessage.Request(group, news, Directory.clientIdOf(sender));
    Note note = new Note(context.signalling(), by + "'s request to end the " + urgency, request);
    outbox.post(Subject.conditionOf(group), group, Outbox.Route.to(group), note);
  }

  /** Whose alert the controlling function takes it for. */
  McpttId identityOf(Alert alert) {
    McpttId settled = alert.control().sentAs();
    if (settled != null) {
      return settled;
    }
    return alerts.isOursToReport(alert)
        ? usualIdentity(alert.target(), alert.user())
        : alert.user();
  }

  /** Who a user of ours is, at first, to the system that has this group. */
  private McpttId usualIdentity(McpttId group, McpttId user) {
    List<McpttId> accounts = accountsFor(group, user);
    if (!accounts.isEmpty()) {
      return accounts.get(0);
    }
    return context
        .directory()
        .group(group)
        .filter(profile -> profile.server() != null)
        .filter(profile -> context.wantGatewayIdentity().contains(profile.server()))
        .map(GroupProfile::affiliateAs)
        .orElse(user);
  }

  /** The user's own identity if the gateway's was tried, and the other way round. */
  private McpttId otherIdentity(Alert alert, McpttId user, McpttId tried) {
    List<McpttId> accounts = accountsFor(alert.target(), user);
    if (!accounts.isEmpty()) {
      return accounts.get((accounts.indexOf(tried) + 1) % accounts.size());
    }
    return context
        .directory()
        .group(alert.target())
        .map(GroupProfile::affiliateAs)
        .filter(gateway -> !gateway.equals(tried))
        .orElse(user);
  }

  /** Who may speak for a user, best first, if the group's system knows only some identities. */
  private List<McpttId> accountsFor(McpttId group, McpttId user) {
    Subscribers known = context.subscribers().get(group.domain());
    if (known == null) {
      return List.of();
    }
    McpttId member = context.directory().group(group).map(GroupProfile::affiliateAs).orElse(user);
    return Stream.of(user, member, known.standIn()).filter(known::has).distinct().toList();
  }

  /** A receipt is addressed to the identity that the request was sent as. */
  private boolean isAskedBy(Alert alert, McpttId identity) {
    return askerOf(alert).equals(identity)
        || accountsFor(alert.target(), askerOf(alert)).contains(identity);
  }

  private static McpttId askerOf(Alert alert) {
    return Objects.requireNonNullElse(alert.control().cancelledBy(), alert.user());
  }

  private void send(Alert alert, News news, Consumer<Answer> answer) {
    String client = Directory.clientIdOf(news.sender());
    context
        .signalling()
        .send(new AlertMessage.Request(alert.control().group(), news, client), answer);
  }

  private final class Raising implements Errand {
    private final Subject subject;

    Raising(Subject subject) {
      this.subject = subject;
    }

    @Override
    public void attempt(Consumer<Answer> answer) {
      Alert alert = alerts.find(subject).orElseThrow();
      McpttId sender = identityOf(alert);
      // Under the gateway's identity, this is all that says who is in trouble.
      McpttId user = sender.equals(alert.user()) ? null : alert.user();
      Indicators indicators = alert.news().indicators().withOriginatedBy(user);
      send(alert, new News(sender, indicators, alert.particulars()), answer);
    }

    @Override
    public boolean isSettledBy(Answer answer) {
      Alert alert = alerts.find(subject).orElseThrow();
      if (answer.is(Verdict.DELIVERED)) {
        alerts.update(alert.sentAs(identityOf(alert)).with(State.INITIATED));
        alerts.delivered(subject);
        return true;
      }
      if (answer.is(Verdict.DENIED) || (answer.is(Verdict.REFUSED) && alert.isAdHoc())) {
        if (alerts.deliveries().shownTo(subject).isEmpty()) {
          alerts.end(alert, alert.target());
        } else {
          // The radios that were told keep it, until somebody cancels it.
          alerts.update(alert.with(State.NO_ALERT));
        }
        return true;
      }
      if (!answer.is(Verdict.FAILED)) {
        alerts.update(alert.sentAs(otherIdentity(alert, alert.user(), identityOf(alert))));
      }
      return false;
    }

    @Override
    public String toString() {
      return subject + " to its " + CONTROLLER;
    }
  }

  private final class Cancelling implements Errand {
    private final Subject subject;
    private int timesAStranger;

    Cancelling(Subject subject) {
      this.subject = subject;
    }

    @Override
    public void attempt(Consumer<Answer> answer) {
      Alert alert = alerts.find(subject).orElseThrow();
      McpttId owner = identityOf(alert);
      if (!alerts.where(other -> sharesIdentity(other, owner)).isEmpty()) {
        // The far system knows them as one alert, which must stand while any of them does.
        answer.accept(Answer.DELIVERED);
        return;
      }
      McpttId by = askerOf(alert);
      boolean own = by.equals(alert.user()) || !owner.equals(alert.user());
      McpttId usual = own ? owner : usualIdentity(alert.target(), by);
      McpttId sender = timesAStranger % 2 == 0 ? usual : otherIdentity(alert, by, usual);
      send(alert, News.cancelling(owner, sender, alert.particulars()), answer);
    }

    private boolean sharesIdentity(Alert other, McpttId identity) {
      return other.target().equals(subject.target())
          && (other.state() == State.INITIATED || other.state() == State.CONFIRM_PENDING)
          && identityOf(other).equals(identity);
    }

    @Override
    public boolean isSettledBy(Answer answer) {
      if (answer.is(Verdict.FAILED)
          || (answer.is(Verdict.STRANGER) && ++timesAStranger < Deliveries.MAX_TIMES_A_STRANGER)) {
        return false;
      }
      Alert alert = alerts.find(subject).orElseThrow();
      if (answer.is(Verdict.DELIVERED) && alert.isAdHoc()) {
        Agenda.Timer timer = context.agenda().timer(this::end);
        awaitingReceipt.put(subject, timer);
        timer.start(RECEIPT_PATIENCE);
      } else if (answer.is(Verdict.DENIED) || (answer.is(Verdict.REFUSED) && alert.isAdHoc())) {
        alerts.update(alert.with(State.INITIATED));
      } else {
        end();
      }
      return true;
    }

    private void end() {
      alerts.find(subject).ifPresent(alert -> alerts.end(alert, askerOf(alert)));
    }

    @Override
    public String toString() {
      return subject + ", cancelled, to its " + CONTROLLER;
    }
  }
}
