package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertSwitchboard.Reply;
import iwf.core.alert.News;
import iwf.core.alert.Particulars.Scope;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Alarms.State;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The terminating participating function (TS 24.379 12.1.2.2, 12.1a.2.2): what another system's
 * controlling function tells our radios. It has authorised it.
 */
final class Notifications {
  private final DeskContext context;
  private final Directory directory;
  private final Alerts alerts;
  private final AlertClient client;
  private final Replies replies;

  Notifications(DeskContext context, Alerts alerts, AlertClient client, Replies replies) {
    this.context = context;
    this.directory = context.directory();
    this.alerts = alerts;
    this.client = client;
    this.replies = replies;
  }

  void received(Notification notification, Reply reply) {
    Refusal refusal = take(notification);
    if (refusal == null) {
      replies.accept(reply);
    } else {
      context.journal().refused(notification.addressee(), notification.news().sender(), refusal);
      reply.refuse(refusal);
    }
  }

  private @Nullable Refusal take(Notification notification) {
    McpttId group = notification.group();
    McpttId user = notification.addressee();
    News news = notification.news();
    if (group != null && directory.isOurs(group)) {
      return Refusal.FOCUS_ALREADY_ASSIGNED;
    }
    if (group != null && context.knows(group) && !news.particulars().isAdHoc()) {
      boolean carried = !alerts.audience().groupsBehind(group).isEmpty();
      return carried ? forGroup(group, news) : Refusal.GROUP_DISABLED;
    }
    if (!isReachable(user) && alerts.where(alert -> alert.user().equals(user)).isEmpty()) {
      return Refusal.CALLEE_NOT_FOUND;
    }
    // With no group that we carry, it is for this user's radios alone.
    News told =
        news.particulars().isAdHoc() && group != null
            ? news
            : news.with(news.particulars().withScope(Scope.PRIVATE));
    return forUser(group == null ? user : group, user, told);
  }

  boolean isReachable(McpttId user) {
    return directory.isRadioSide(user) && !alerts.audience().of(user).isEmpty();
  }

  /** One comes for each of our identities that is affiliated. All but the first are repeats. */
  private @Nullable Refusal forGroup(McpttId group, News news) {
    Indicators said = news.indicators();
    if (said.emergency() != null || said.imminentPeril() != null) {
      context.groups().indicated(group, news.sender(), said);
    }
    if (said.raisesAlert()) {
      return raise(group, news) ? null : Refusal.NO_RESOURCES;
    } else if (said.cancelsAlert() && !isEcho(group, news.sender())) {
      cancel(group, news.owner(), news.sender());
    }
    return null;
  }

  /** False if there is no room. */
  boolean raise(McpttId group, News news) {
    return isEcho(group, news.sender()) || alerts.raise(Alert.of(group, news, null));
  }

  /** The gateway's own identity may stand for several radios' alerts. */
  void cancel(McpttId group, McpttId owner, McpttId by) {
    alerts
        .where(
            alert ->
                alert.target().equals(group)
                    && (alert.user().equals(owner)
                        || (client.identityOf(alert).equals(owner)
                            && alert.state() != State.CONFIRM_PENDING)))
        .forEach(alert -> alerts.end(alert, by));
  }

  /** We know what our users did. Believing a late echo could revive an alert, or end a new one. */
  private boolean isEcho(McpttId group, McpttId sender) {
    return directory.isRadioSide(sender)
        || directory.group(group).filter(one -> one.affiliateAs().equals(sender)).isPresent();
  }

  private @Nullable Refusal forUser(McpttId target, McpttId user, News news) {
    Indicators said = news.indicators();
    if (said.raisesAlert()) {
      Alert known = find(target, news.sender()).orElse(null);
      if (directory.isRadioSide(news.sender())) {
        joinOwn(known, target, user, news);
        return null;
      }
      Alert alert = Alert.of(target, news, null);
      if (!alerts.raise(alert.with(alert.addressees().with(user, true)))) {
        return Refusal.NO_RESOURCES;
      }
      alerts.find(alert.subject()).ifPresent(now -> address(now, user, true));
    } else if (said.cancelsAlert()) {
      find(target, news.owner()).ifPresent(alert -> leave(alert, user, news));
    }
    return null;
  }

  /** The ad hoc alert of one of our radios has chosen another of them. */
  private void joinOwn(@Nullable Alert known, McpttId group, McpttId user, News news) {
    Optional.ofNullable(known)
        .or(
            () ->
                alerts
                    .where(
                        alert ->
                            alert.isAdHoc()
                                && alerts.isOursToReport(alert)
                                && alert.user().equals(news.sender())
                                && alert.control().group().equals(alert.target()))
                    .stream()
                    .reduce((earlier, later) -> later))
        .filter(alert -> alert.isAdHoc() && !alert.user().equals(user))
        .ifPresent(alert -> address(alert.renamed(group), user, true));
  }

  /** Without {@code <originated-by>}, it may only mean that this user no longer matches. */
  private void leave(Alert alert, McpttId user, News news) {
    boolean last = alert.addressees().with(user, false).all().isEmpty();
    boolean byAnother = !news.sender().equals(alert.user());
    if (byAnother || (last && !alerts.isOursToReport(alert))) {
      alerts.end(alert, news.sender());
    } else {
      address(alert, user, false);
    }
  }

  private void address(Alert alert, McpttId user, boolean chosen) {
    alerts.update(alert.with(alert.addressees().with(user, chosen)));
  }

  private Optional<Alert> find(McpttId target, McpttId owner) {
    return alerts
        .where(alert -> alert.user().equals(owner) && alert.control().group().equals(target))
        .stream()
        .findFirst();
  }
}
