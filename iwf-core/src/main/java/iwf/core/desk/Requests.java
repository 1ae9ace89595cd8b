package iwf.core.desk;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.AlertSwitchboard.Reply;
import iwf.core.alert.News;
import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Urgency;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The controlling function (TS 24.379 12.1.3, 12.1a.3); and for a user of ours whose request comes
 * by SIP, the originating participating one (12.1a.2.1).
 */
final class Requests {
  private static final Indicators NO_ALERT = Indicators.NONE.withAlert(false);
  private static final Indicators ALERT = Indicators.NONE.withAlert(true);

  private final DeskContext context;
  private final Directory directory;
  private final Alerts alerts;
  private final AlertClient client;
  private final AdHocGroups adHocGroups;
  private final Conditions conditions;
  private final Replies replies;
  private final Authority authority;

  Requests(
      DeskContext context,
      Alerts alerts,
      AlertClient client,
      AdHocGroups adHocGroups,
      Conditions conditions,
      Replies replies) {
    this.context = context;
    this.directory = context.directory();
    this.alerts = alerts;
    this.client = client;
    this.adHocGroups = adHocGroups;
    this.conditions = conditions;
    this.replies = replies;
    this.authority = new Authority(directory);
  }

  void received(Request request, Reply reply) {
    News news = request.news();
    McpttId sender = news.sender();
    Indicators asked = news.indicators();
    if (directory.isRadioSide(sender)
        && directory.user(sender).isEmpty()
        && directory.radiosOf(sender).isEmpty()) {
      refuse(request, reply, Refusal.UNKNOWN_USER);
    } else if (asked.raisesAlert() && news.particulars().isAdHoc()) {
      raiseAdHoc(request, reply);
    } else if (asked.raisesAlert()) {
      raise(request, reply);
    } else if (asked.cancelsAlert() || asked.cancelled() != Urgency.NORMAL) {
      cancel(request, reply);
    } else {
      // Only a call declares an emergency.
      refuse(request, reply, Refusal.INVALID_INDICATORS);
    }
  }

  private void raise(Request request, Reply reply) {
    McpttId group = request.addressee();
    McpttId sender = request.news().sender();
    GroupProfile profile = group == null ? null : directory.group(group).orElse(null);
    if (group == null || !context.knows(group)) {
      refuse(request, reply, Refusal.UNKNOWN_GROUP);
    } else if (profile != null && !profile.enabled()) {
      refuse(request, reply, Refusal.GROUP_DISABLED);
    } else if (profile != null && profile.preconfigured()) {
      refuse(request, reply, Refusal.ALERT_ON_PRECONFIGURED_GROUP);
    } else if (!authority.mayRaise(sender, false)) {
      replies.refuse(request, reply, Refusal.URGENCY_NOT_ALLOWED, NO_ALERT);
    } else if (!isMember(group, sender)) {
      refuse(request, reply, Refusal.NOT_AFFILIATED);
    } else {
      if (!directory.isRadioSide(sender)) {
        context.groups().affiliate(group, sender, request.clientId());
      }
      take(request, reply, Alert.of(group, authority.signed(request.news()), null));
    }
  }

  private void raiseAdHoc(Request request, Reply reply) {
    if (!authority.mayRaise(request.news().sender(), true)) {
      replies.refuse(request, reply, Refusal.URGENCY_NOT_ALLOWED, NO_ALERT);
      return;
    }
    Alert alert =
        adHocGroups
            .prepare(request.addressee(), authority.signed(request.news()), null)
            .orElse(null);
    if (alert == null) {
      refuse(request, reply, Refusal.NO_RESOURCES);
    } else if (alert.state() == Alarms.State.CONFIRM_PENDING) {
      // A 200 would tell the user that somebody knows.
      refuse(request, reply, Refusal.NOBODY_AVAILABLE);
    } else {
      take(request, reply, alert);
    }
  }

  private void take(Request request, Reply reply, Alert alert) {
    if (alerts.raise(alert)) {
      replies.accept(request, reply, alert.target(), ALERT);
    } else {
      refuse(request, reply, Refusal.NO_RESOURCES);
    }
  }

  /** The alert and the group's condition are judged apart, and one that is allowed is done. */
  private void cancel(Request request, Reply reply) {
    News news = request.news();
    McpttId sender = news.sender();
    boolean adHoc = news.particulars().isAdHoc();
    List<Alert> meant = news.indicators().cancelsAlert() ? alertsMeantBy(request) : List.of();
    McpttId group = meant.isEmpty() ? request.addressee() : meant.get(0).target();
    if (meant.isEmpty() && !adHoc) {
      if (group == null || !context.knows(group)) {
        refuse(request, reply, Refusal.UNKNOWN_GROUP);
        return;
      } else if (!isMember(group, sender) && !directory.may(sender, Permission.CANCEL_EMERGENCY)) {
        refuse(request, reply, Refusal.NOT_AFFILIATED);
        return;
      }
    }

    Urgency urgency = news.indicators().cancelled();
    Condition before = group == null ? Condition.NORMAL : conditions.of(group);
    Condition after = before.cancelledBy(sender, urgency, directory);
    boolean holds = urgency != Urgency.NORMAL && after.urgency() == urgency;
    boolean eases = !after.equals(before);
    Indicators standing = Indicators.stating(urgency, holds);
    boolean refused = holds && !eases;
    if (news.indicators().cancelsAlert()) {
      boolean needsAdHoc = adHoc || meant.stream().anyMatch(Alert::isAdHoc);
      boolean allowed = authority.mayCancel(sender, news.owner(), needsAdHoc);
      standing = standing.withAlert(!allowed);
      refused = !allowed && !eases;
    }
    if (refused) {
      replies.refuse(request, reply, Refusal.URGENCY_NOT_ALLOWED, standing);
      return;
    }
    if (group != null && urgency != Urgency.NORMAL) {
      if (directory.isOurs(group)) {
        context.groups().indicated(group, sender, Indicators.stating(urgency, false));
      } else if (directory.isRadioSide(sender)) {
        client.requestCancel(group, sender, urgency);
      }
    }
    if (Boolean.FALSE.equals(standing.alert())) {
      meant.forEach(alert -> end(alert, sender, eases && !holds ? urgency : Urgency.NORMAL));
    }
    replies.accept(request, reply, group, standing);
  }

  private void end(Alert alert, McpttId by, Urgency alsoEnded) {
    if (alert.isAdHoc() && alsoEnded == Urgency.EMERGENCY) {
      // The group goes with the alert, so this is the last that its members hear of it.
      News news = News.cancelling(alert.user(), by, alert.particulars());
      alerts.end(alert, news.with(news.indicators().withEmergency(false)));
    } else {
      alerts.cancel(alert, by);
    }
  }

  /** A client whose receipt was lost does not know its ad hoc group, and means its latest. */
  private List<Alert> alertsMeantBy(Request request) {
    McpttId group = request.addressee();
    McpttId owner = request.news().owner();
    List<Alert> own = alerts.where(alert -> alert.user().equals(owner));
    List<Alert> named = own.stream().filter(one -> one.control().group().equals(group)).toList();
    if (!named.isEmpty() || !request.news().particulars().isAdHoc() || isOfOurMaking(group)) {
      return named;
    }
    return own.stream()
        .filter(alert -> alert.isAdHoc() && !alerts.isControlledElsewhere(alert))
        .reduce((earlier, later) -> later)
        .stream()
        .toList();
  }

  /** Such a name means one alert only, even once that is over and its cancellation is repeated. */
  private boolean isOfOurMaking(@Nullable McpttId group) {
    return group != null && directory.isOurs(group) && directory.group(group).isEmpty();
  }

  private boolean isMember(McpttId group, McpttId user) {
    return directory.isRadioSide(user)
        || context.groups().membersOf(group).contains(user)
        || alerts.audience().groupsBehind(group).stream()
            .anyMatch(profile -> profile.members().containsKey(user));
  }

  private void refuse(Request request, Reply reply, Refusal refusal) {
    replies.refuse(request, reply, refusal, Indicators.NONE);
  }
}
