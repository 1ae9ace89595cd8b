package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Receipt;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.AlertStore;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.AlertSwitchboard.Reply;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Particulars.Scope;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every emergency alert, from whichever side, until it has reached all who must know. */
public final class AlertDesk implements Desk, AlertSwitchboard {
  private final DeskContext context;
  private final Directory directory;
  private final Ledger ledger;
  private final Outbox outbox;
  private final Alerts alerts;
  private final AlertClient client;
  private final Conditions conditions;
  private final Requests requests;
  private final Notifications notifications;
  private final RadioAlarms radios;
  private final Authority authority;

  /** Makes one that does nothing until {@link #start}. */
  public AlertDesk(DeskContext context) {
    this.context = context;
    directory = context.directory();
    authority = new Authority(directory);
    ledger = new Ledger(context);
    outbox = new Outbox(context);
    alerts = new Alerts(context, ledger, outbox);
    client = new AlertClient(context, alerts, outbox);
    Replies replies = new Replies(context, ledger, outbox);
    AdHocGroups adHocGroups = new AdHocGroups(context, alerts, outbox);
    conditions = new Conditions(context, ledger, alerts.deliveries(), adHocGroups);
    requests = new Requests(context, alerts, client, adHocGroups, conditions, replies);
    notifications = new Notifications(context, alerts, client, replies);
    radios = new RadioAlarms(context, ledger, alerts, adHocGroups);

    List.of(client, adHocGroups, radios).forEach(alerts::listen);
    context.whereabouts().listen(alerts);
    context.whereabouts().listen(adHocGroups);
  }

  /** Carries on from what was stored. It comes before any other event. */
  public void start(AlertStore.Saved saved) {
    for (Alert alert : saved.alerts()) {
      if (alert.location() != null) {
        context.whereabouts().located(alert.user(), alert.location());
      }
    }
    alerts.restore(saved.alerts(), saved.deliveries());
    saved.conditions().forEach(conditions::restore);
  }

  public void stop() {
    ledger.stop();
  }

  /** Of a group of ours. */
  public Condition conditionOf(McpttId group) {
    return conditions.of(group);
  }

  public boolean hasAlert(McpttId target, McpttId user) {
    return alerts.find(new Subject(target, user)).isPresent();
  }

  public void serverUp(String domain) {
    Outbox.Route route = new Outbox.Route(false, domain);
    outbox.hurry(route);
    alerts.deliveries().revive(route);
  }

  public void linkChanged(String system, boolean up) {
    radios.linkChanged(system, up);
    if (up) {
      outbox.hurry(Outbox.Route.toRadios(system));
    }
  }

  /** See {@link Alarms.Listener#raised}. */
  public void raised(String system, Alarm alarm, Outcome outcome) {
    radios.raised(system, alarm, outcome);
  }

  /** See {@link Alarms.Listener#cancelled}. */
  public void cancelled(String system, Alarm alarm, int by, Outcome outcome) {
    radios.cancelled(system, alarm, by, outcome);
  }

  @Override
  public void received(AlertMessage message, Reply reply) {
    if (message instanceof Request request) {
      asNotification(request)
          .ifPresentOrElse(
              told -> notifications.received(told, reply), () -> requests.received(request, reply));
    } else if (message instanceof Notification notification) {
      notifications.received(notification, reply);
    } else if (!notifications.isReachable(Objects.requireNonNull(message.addressee()))
        && alerts.where(alert -> client.identityOf(alert).equals(message.addressee())).isEmpty()) {
      reply.refuse(Refusal.CALLEE_NOT_FOUND);
    } else if (message instanceof Receipt receipt) {
      client.received(receipt);
      reply.accept();
    } else if (message instanceof AlertMessage.Participants lists) {
      // No radio can show them, so they go on record.
      context.journal().listed(lists);
      reply.accept();
    }
  }

  /** One identity serves both functions, so only the addressee tells which is meant. */
  private Optional<Notification> asNotification(Request request) {
    McpttId addressee = request.addressee();
    News news = request.news();
    if (addressee == null
        || directory.isRadioSide(news.sender())
        || !news.particulars().criteria().isEmpty()) {
      return Optional.empty();
    } else if (context.knows(addressee)) {
      return Optional.of(new Notification(addressee, addressee, news))
          .filter(told -> !directory.isOurs(addressee) && !news.particulars().isAdHoc());
    }
    return Optional.of(new Notification(addressee, null, news))
        .filter(told -> notifications.isReachable(addressee));
  }

  @Override
  public void affiliation(McpttId group, McpttId user, boolean affiliated) {
    context.whereabouts().affiliation(group, user, affiliated);
  }

  @Override
  public void heard(McpttId group, McpttId user) {
    context.whereabouts().heard(group, user);
  }

  @Override
  public void raise(
      McpttId target, McpttId user, @Nullable String system, @Nullable Location location) {
    boolean toGroup = context.knows(target);
    Particulars particulars = Particulars.of(toGroup ? Scope.GROUP : Scope.PRIVATE);
    News news = authority.signed(News.raising(user, location, particulars));
    Alert alert = Alert.of(target, news, system == null ? null : originOf(system, target, user));
    boolean taken;
    if (toGroup && system == null && !directory.isOurs(target)) {
      taken = notifications.raise(target, news);
    } else if (toGroup || needsTone(target)) {
      // A tone would be heard by a whole talkgroup, and the call itself tells the radio.
      taken = alerts.raise(alert);
    } else {
      taken = alerts.raise(alert.with(alert.addressees().with(target, true)));
    }
    if (!taken) {
      context.journal().refused(target, user, Refusal.NO_RESOURCES);
    }
  }

  private boolean needsTone(McpttId user) {
    return alerts.audience().of(user).stream().anyMatch(Recipient.Talkgroup.class::isInstance);
  }

  private Alert.Origin originOf(String system, McpttId target, McpttId user) {
    List<Integer> talkgroups =
        alerts.audience().groupsBehind(target).stream()
            .map(group -> group.talkgroups().get(system))
            .filter(Objects::nonNull)
            .toList();
    int unit = directory.unitOf(directory.system(system), user);
    // On a regroup with several, we cannot tell which it came from, and so tell them all.
    return new Alert.Origin(
        system, unit, talkgroups.size() == 1 ? talkgroups.get(0) : Alarm.AD_HOC);
  }

  @Override
  public void cancel(McpttId target, McpttId user, McpttId by) {
    Alert alert = alerts.find(new Subject(target, user)).orElse(null);
    if (alert != null && alert.isAdHoc() && !authority.mayCancel(by, user, true)) {
      context.journal().refused(target, by, Refusal.URGENCY_NOT_ALLOWED);
    } else if (!directory.isRadioSide(by)) {
      notifications.cancel(target, user, by);
    } else if (alert != null) {
      alerts.cancel(alert, by);
    }
  }

  @Override
  public void conditionChanged(
      McpttId group, Condition now, McpttId by, Indicators news, List<McpttId> recipients) {
    conditions.changed(group, now, by, news, recipients);
  }

  @Override
  public void whenStored(Runnable task) {
    ledger.whenStored(stored -> task.run());
  }

  @Override
  public void requestCancel(McpttId group, McpttId by, Urgency urgency) {
    client.requestCancel(group, by, urgency);
  }
}
