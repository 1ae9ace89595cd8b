package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.News;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Location;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives ad hoc alerts their groups (TS 24.379 12.1a.3.1), and keeps those that we control. */
final class AdHocGroups implements Alerts.Listener, Whereabouts.Listener {
  static final int MAX_GROUPS = 1_000;

  private final DeskContext context;
  private final Directory directory;
  private final Alerts alerts;
  private final Outbox outbox;
  private final Map<Subject, AdHocGroup> groups = new LinkedHashMap<>();

  AdHocGroups(DeskContext context, Alerts alerts, Outbox outbox) {
    this.context = context;
    this.directory = context.directory();
    this.alerts = alerts;
    this.outbox = outbox;
  }

  boolean has(McpttId group) {
    return groups.keySet().stream().anyMatch(subject -> subject.target().equals(group));
  }

  /**
   * Makes the alert that this news raises or repeats, for {@link Alerts#raise}. The same user and
   * criteria make the same alert.
   *
   * @return empty if there is no room for another group
   */
  Optional<Alert> prepare(@Nullable McpttId proposed, News news, Alert.@Nullable Origin origin) {
    McpttId user = news.sender();
    String criteria = news.particulars().criteria();
    for (Alert earlier : alerts.where(one -> one.isAdHoc() && one.user().equals(user))) {
      boolean viaUs = groups.containsKey(earlier.subject()) || alerts.isOursToReport(earlier);
      if (viaUs
          && earlier.state() != Alarms.State.CANCEL_PENDING
          && earlier.particulars().criteria().equals(criteria)) {
        return Optional.of(Alert.of(earlier.target(), news, origin));
      }
    }
    String domain = directory.isRadioSide(user) ? context.adHocDomain() : directory.domain();
    McpttId group = proposed != null && isAcceptable(proposed, domain) ? proposed : invent(domain);
    Alert alert = Alert.of(group, news, origin);
    if (!directory.isOurs(group)) {
      return Optional.of(alert);
    }
    if (alert.location() != null) {
      context.whereabouts().located(user, alert.location());
    }
    return groups.size() >= MAX_GROUPS
        ? Optional.empty()
        : Optional.of(new AdHocGroup(context, alerts, outbox, alert).choose(alert));
  }

  private boolean isAcceptable(McpttId group, String domain) {
    return group.domain().equals(domain)
        && !context.knows(group)
        && directory.user(group).isEmpty()
        && alerts.audience().of(group).stream().allMatch(Recipient.Phone.class::isInstance)
        && alerts.where(alert -> alert.target().equals(group)).isEmpty();
  }

  private McpttId invent(String domain) {
    return McpttId.of("sip:adhoc-%016x@%s".formatted(context.random().nextLong(), domain));
  }

  @Override
  public void changed(@Nullable Alert before, Alert now) {
    if (now.isAdHoc()
        && !alerts.isControlledElsewhere(now)
        && (before == null || !before.addressees().equals(now.addressees()))) {
      groups
          .computeIfAbsent(now.subject(), none -> new AdHocGroup(context, alerts, outbox, now))
          .changed(now);
    }
  }

  @Override
  public void acknowledged(Alert alert) {
    Optional.ofNullable(groups.get(alert.subject())).ifPresent(AdHocGroup::acknowledged);
  }

  @Override
  public void ended(Alert alert) {
    Optional.ofNullable(groups.remove(alert.subject())).ifPresent(AdHocGroup::dissolve);
  }

  @Override
  public void affiliationChanged(McpttId group, McpttId user, boolean affiliated) {
    groups.values().forEach(one -> one.affiliationChanged(group, user, affiliated));
  }

  @Override
  public void moved(McpttId user, Location location) {
    groups.values().forEach(one -> one.moved(user));
  }
}
