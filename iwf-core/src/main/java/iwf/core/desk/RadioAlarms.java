package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertJournal;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Particulars.Scope;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms.State;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.Talker;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The alarms that radios raise and cancel, and what each radio is told of its own. */
final class RadioAlarms implements Alerts.Listener {
  private record Word(Subject subject, Alert.Origin origin, Alarm alarm, State state) {}

  private final DeskContext context;
  private final Directory directory;
  private final Ledger ledger;
  private final Alerts alerts;
  private final AdHocGroups adHocGroups;
  private final Authority authority;
  private final Set<String> systemsUp = new HashSet<>();

  /** States to tell again when a link returns. The oldest makes room, at one for each alert. */
  private final Map<Subject, Word> unheard = new LinkedHashMap<>();

  RadioAlarms(DeskContext context, Ledger ledger, Alerts alerts, AdHocGroups adHocGroups) {
    this.context = context;
    this.directory = context.directory();
    this.ledger = ledger;
    this.alerts = alerts;
    this.adHocGroups = adHocGroups;
    this.authority = new Authority(directory);
  }

  void raised(String system, Alarm alarm, Outcome outcome) {
    McpttId user = userOf(system, alarm.unit());
    GroupProfile group = alarm.isAdHoc() ? null : groupOf(system, alarm).orElse(null);
    Refusal refusal = null;
    if (group == null && !alarm.isAdHoc()) {
      context.journal().trouble(AlertJournal.Trouble.NO_GROUP, system + ": " + alarm);
      refusal = Refusal.UNKNOWN_GROUP;
    } else if (group != null && group.preconfigured()) {
      refusal = Refusal.ALERT_ON_PRECONFIGURED_GROUP;
    } else if (!authority.mayRaise(user, alarm.isAdHoc())) {
      refusal = Refusal.URGENCY_NOT_ALLOWED;
    } else if (!raise(system, alarm, user, group, outcome)) {
      refusal = Refusal.NO_RESOURCES;
    }
    if (refusal != null) {
      context.journal().refused(group == null ? null : group.id(), user, refusal);
      outcome.failed();
      context.alarms().changed(system, alarm.withUser(user.toString()), State.NO_ALERT);
    }
  }

  private boolean raise(
      String system, Alarm alarm, McpttId user, @Nullable GroupProfile group, Outcome outcome) {
    Alert.Origin origin = new Alert.Origin(system, alarm.unit(), alarm.talkgroup());
    Particulars particulars =
        group == null
            ? Particulars.adHoc(alarm.criteria(), alarm.text())
            : Particulars.of(Scope.GROUP);
    News news = authority.signed(News.raising(user, alarm.location().orElse(null), particulars));
    Alert alert =
        group == null
            ? adHocGroups.prepare(null, news, origin).orElse(null)
            : Alert.of(group.id(), news, origin);
    if (alert == null) {
      return false;
    }
    Optional<State> before = alerts.find(alert.subject()).map(Alert::state);
    if (!alerts.raise(alert)) {
      return false;
    }
    Alert now = alerts.find(alert.subject()).orElseThrow();
    if (before.isEmpty() && now.state() == State.INITIATED) {
      tell(now, State.CONFIRM_PENDING);
    } else if (before.equals(Optional.of(now.state()))) {
      // A radio that repeats has most likely missed the answer.
      tellOnceStored(now, now.state());
    }
    acknowledge(outcome);
    return true;
  }

  void cancelled(String system, Alarm alarm, int byUnit, Outcome outcome) {
    McpttId by = userOf(system, byUnit);
    List<Alert> meant = meantBy(system, alarm);
    for (Alert alert : meant) {
      if (!authority.mayCancel(by, alert.user(), alert.isAdHoc())) {
        context.journal().refused(alert.target(), by, Refusal.URGENCY_NOT_ALLOWED);
        outcome.failed();
        tellOnceStored(alert, alert.state());
        return;
      }
    }
    for (Alert alert : meant) {
      if (by.equals(alert.user()) && !alerts.isControlledElsewhere(alert)) {
        tell(alert, State.CANCEL_PENDING);
      }
      alerts.cancel(alert, by);
    }
    acknowledge(outcome);
  }

  private List<Alert> meantBy(String system, Alarm alarm) {
    McpttId group = groupOf(system, alarm).map(GroupProfile::id).orElse(null);
    List<Alert> there =
        alerts.where(
            alert ->
                alarm.isAdHoc()
                    ? alert.particulars().scope() != Scope.GROUP
                        && (alarm.criteria().isEmpty()
                            || Particulars.adHoc(alarm.criteria(), "")
                                .criteria()
                                .equals(alert.particulars().criteria()))
                    : group != null && isOn(alert, system, alarm.talkgroup(), group));
    McpttId owner = McpttId.parse(alarm.user()).orElseGet(() -> userOf(system, alarm.unit()));
    List<Alert> named = there.stream().filter(alert -> alert.user().equals(owner)).toList();
    if (!named.isEmpty() || !alarm.user().isEmpty()) {
      return named;
    }
    // Phones may share a unit id. Then it is enough only if one of them has an alert.
    List<Alert> shown =
        there.stream()
            .filter(
                alert -> directory.unitOf(directory.system(system), alert.user()) == alarm.unit())
            .toList();
    return shown.size() == 1 ? shown : List.of();
  }

  /** By where it was raised or shown, since a regroup may have ended while its alert stands. */
  private boolean isOn(Alert alert, String system, int talkgroup, McpttId group) {
    Alert.Origin origin = alert.origin();
    return (origin != null && origin.system().equals(system) && origin.talkgroup() == talkgroup)
        || alerts
            .deliveries()
            .shownTo(alert.subject())
            .contains(new Recipient.Talkgroup(system, group));
  }

  void linkChanged(String system, boolean up) {
    if (!up) {
      systemsUp.remove(system);
      return;
    }
    systemsUp.add(system);
    for (Word word : List.copyOf(unheard.values())) {
      if (word.origin().system().equals(system)) {
        tell(word);
      }
    }
  }

  @Override
  public void changed(@Nullable Alert before, Alert now) {
    boolean byAnother =
        now.state() == State.CANCEL_PENDING && !now.user().equals(now.control().cancelledBy());
    if ((before == null || before.state() != now.state()) && !byAnother) {
      tellOnceStored(now, now.state());
    }
  }

  @Override
  public void ended(Alert alert) {
    tellOnceStored(alert, State.NO_ALERT);
  }

  /** That the alert is with its controlling function is not said until it is safe there. */
  private void tellOnceStored(Alert alert, State state) {
    if (alert.origin() == null) {
      return;
    }
    ledger.whenStored(
        stored -> {
          if (stored || state != State.INITIATED || alerts.isControlledElsewhere(alert)) {
            tell(alert, state);
          }
        });
  }

  private void tell(Alert alert, State state) {
    Alert.Origin origin = alert.origin();
    if (origin != null && context.hasAlarms(origin.system())) {
      Alarm alarm = Courier.alarm(alert.user(), origin.unit(), origin.talkgroup(), alert.news());
      tell(new Word(alert.subject(), origin, alarm, state));
    }
  }

  private void tell(Word word) {
    unheard.remove(word.subject());
    context.alarms().changed(word.origin().system(), word.alarm(), word.state());
    if (!systemsUp.contains(word.origin().system())) {
      unheard.put(word.subject(), word);
      if (unheard.size() > Alerts.MAX_ALERTS) {
        unheard.remove(unheard.keySet().iterator().next());
      }
    }
  }

  private void acknowledge(Outcome outcome) {
    ledger.whenStored(
        stored -> {
          if (stored) {
            outcome.done();
          } else {
            outcome.failed();
          }
        });
  }

  private McpttId userOf(String system, int unit) {
    return directory.identityOf(directory.system(system), Talker.of(unit));
  }

  private Optional<GroupProfile> groupOf(String system, Alarm alarm) {
    return directory.groups().stream()
        .filter(GroupProfile::enabled)
        .filter(group -> Objects.equals(group.talkgroups().get(system), alarm.talkgroup()))
        .findFirst();
  }
}
