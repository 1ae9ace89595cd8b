package iwf.core.desk;

import iwf.core.alert.AlertJournal;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps the emergency and imminent peril states of our groups, and tells members outside a call.
 */
final class Conditions {
  private final DeskContext context;
  private final Ledger ledger;
  private final Deliveries deliveries;
  private final AdHocGroups adHocGroups;
  private final Map<McpttId, Condition> conditions = new HashMap<>();

  Conditions(DeskContext context, Ledger ledger, Deliveries deliveries, AdHocGroups adHocGroups) {
    this.context = context;
    this.ledger = ledger;
    this.deliveries = deliveries;
    this.adHocGroups = adHocGroups;
    context.groups().onDissolution(group -> set(group, Condition.NORMAL));
  }

  /** After the ad hoc groups have been formed again. */
  void restore(McpttId group, Condition condition) {
    if (context.knows(group) && context.directory().isOurs(group)) {
      conditions.put(group, condition);
      context.groups().restore(group, condition);
    } else {
      String about = group + " was in an emergency or in peril, and no longer exists";
      context.journal().trouble(AlertJournal.Trouble.STRANDED, about);
    }
  }

  Condition of(McpttId group) {
    return conditions.getOrDefault(group, Condition.NORMAL);
  }

  void changed(McpttId group, Condition now, McpttId by, Indicators said, List<McpttId> users) {
    if (!context.knows(group)) {
      return;
    }
    set(group, now);
    // The alert that may have come with it is told apart, in its own order.
    Indicators indicators = said.withAlert(null).withOriginatedBy(null).withPriority(null);
    if (indicators.isEmpty()) {
      return;
    }
    Particulars particulars =
        Particulars.of(adHocGroups.has(group) ? Particulars.Scope.AD_HOC : Particulars.Scope.GROUP);
    Subject subject = Subject.conditionOf(group);
    // Older news that is still on its way must not arrive as the last word.
    Map<Recipient, Indicators> news = new LinkedHashMap<>();
    deliveries
        .untold(subject)
        .forEach((recipient, old) -> news.put(recipient, merge(old.indicators(), indicators)));
    users.stream()
        .filter(user -> !context.directory().isRadioSide(user))
        .forEach(user -> news.putIfAbsent(new Recipient.Phone(user), indicators));
    news.forEach((to, told) -> deliveries.post(subject, to, new News(by, told, particulars)));
  }

  private void set(McpttId group, Condition now) {
    if (!now.equals(of(group))) {
      conditions.compute(group, (unused, before) -> now.isNormal() ? null : now);
      ledger.note(group, now);
    }
  }

  /** The newer word, and whatever of the older it does not speak of, which is over by now. */
  private static Indicators merge(Indicators older, Indicators newer) {
    Indicators merged = newer;
    if (newer.emergency() == null && older.emergency() != null) {
      merged = merged.withEmergency(false);
    }
    if (newer.imminentPeril() == null && older.imminentPeril() != null) {
      merged = merged.withImminentPeril(false);
    }
    return merged;
  }
}
