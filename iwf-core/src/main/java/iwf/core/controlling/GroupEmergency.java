package iwf.core.controlling;

import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
import iwf.core.radio.Radios;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the condition of a group of ours: who may change it, and TNG2 (TS 24.379 6.3.3.1.13 to 18).
 */
final class GroupEmergency {
  /** Told after the event that changed the condition, once any call that came with it has begun. */
  interface Listener {
    void changed(Condition before, McpttId by);
  }

  private final GroupContext context;
  private final Radios radios;
  private final Listener listener;
  private final Agenda.Timer tng2;
  private @Nullable McpttId changedBy;
  private boolean closed;

  GroupEmergency(GroupContext context, Radios radios, Listener listener) {
    this.context = context;
    this.radios = radios;
    this.listener = listener;
    this.tng2 = context.agenda().timer(() -> enter(Condition.NORMAL, null));
  }

  /** What tells somebody who knows one urgency of another. */
  static Indicators news(Urgency known, Urgency now) {
    if (now == Urgency.NORMAL) {
      return Indicators.cancelling(known);
    }
    Indicators news = Indicators.stating(now, true).withPriority(now);
    if (known == Urgency.NORMAL || known == now) {
      return news;
    }
    return now == Urgency.EMERGENCY ? news.withImminentPeril(false) : news.withEmergency(false);
  }

  Verdict checkInvitation(McpttId user, Indicators asked) {
    return noted(
        user, asked, Verdict.onInvitation(context.directory(), user, asked, context.condition()));
  }

  private Verdict check(McpttId user, Indicators asked) {
    return noted(user, asked, Verdict.onChange(context.directory(), user, asked));
  }

  private Verdict noted(McpttId user, Indicators asked, Verdict verdict) {
    if (verdict.refusal() != null) {
      Urgency claimed =
          asked.declared() != Urgency.NORMAL
              ? asked.declared()
              : Objects.requireNonNullElse(asked.priority(), Urgency.NORMAL);
      context.journal().urgencyRefused(user, claimed, verdict.refusal());
    }
    return verdict;
  }

  /**
   * Carries out a declaration that has passed its checks. Gives how things stand, if not as asked.
   */
  Indicators declare(McpttId user, Indicators asked) {
    Urgency declared = asked.declared();
    enter(context.condition().declaredBy(user, declared), user);
    if (declared == Urgency.IMMINENT_PERIL && context.condition().urgency() == Urgency.EMERGENCY) {
      return news(declared, Urgency.EMERGENCY);
    }
    if (asked.raisesAlert()) {
      if (!context.directory().may(user, Permission.EMERGENCY_ALERT)) {
        return Indicators.declaring(Urgency.EMERGENCY);
      }
      context.desk().raise(context.profile().id(), user, null, asked.location());
    }
    return Indicators.NONE;
  }

  /** A re-INVITE, or what a radio's user asks for. */
  Verdict change(McpttId user, Indicators asked) {
    Verdict verdict = check(user, asked);
    if (verdict.refusal() != null) {
      return verdict;
    }
    return asked.declared() == Urgency.NORMAL
        ? cancel(user, asked)
        : new Verdict(null, declare(user, asked));
  }

  void radioDeclared(McpttId user, Urgency urgency) {
    change(
        user,
        urgency == Urgency.NORMAL
            ? Indicators.cancelling(context.condition().urgency())
            : Indicators.declaring(urgency));
  }

  /**
   * One whose cancellation is refused because of others' emergencies has still taken back their
   * own.
   */
  Verdict cancel(McpttId user, Indicators asked) {
    Urgency cancelled = asked.cancelled();
    enter(context.condition().cancelledBy(user, cancelled, context.directory()), user);
    Indicators standing = Indicators.NONE;
    if (asked.cancelsAlert()) {
      McpttId whose = Objects.requireNonNullElse(asked.originatedBy(), user);
      if (whose.equals(user) || context.directory().may(user, Permission.CANCEL_EMERGENCY)) {
        context.desk().cancel(context.profile().id(), whose, user);
      } else {
        standing = Indicators.stating(cancelled, false).withAlert(true);
      }
    }
    Urgency left = context.condition().urgency();
    if (left != Urgency.NORMAL && !cancelled.outranks(left) && cancelled != Urgency.NORMAL) {
      return refuse(
          user,
          Urgency.NORMAL,
          Refusal.URGENCY_NOT_ALLOWED,
          Indicators.stating(left, true).withAlert(standing.alert()));
    }
    return new Verdict(null, standing);
  }

  /** What the controlling function of a temporary group says is so. */
  void believe(McpttId user, Indicators said) {
    enter(context.condition().asTold(user, said), user);
  }

  /** A condition that was declared before a restart, or that we were wrong to end. */
  void restore(Condition earlier) {
    Condition merged = context.condition();
    for (McpttId user : earlier.declarers()) {
      merged = merged.declaredBy(user, earlier.urgency());
    }
    enter(merged, null);
  }

  /** For a member whose leg failed to bring them the news. A restart tells every member. */
  void tellByMessage(McpttId member, Urgency believed) {
    Condition now = context.condition();
    if (!closed && changedBy != null) {
      context
          .desk()
          .conditionChanged(
              context.profile().id(),
              now,
              now.isNormal() ? changedBy : now.latest(),
              news(believed, now.urgency()),
              List.of(member));
    }
  }

  void close() {
    closed = true;
    tng2.stop();
  }

  private Verdict refuse(McpttId user, Urgency asked, Refusal refusal, Indicators standing) {
    context.journal().urgencyRefused(user, asked, refusal);
    return new Verdict(refusal, standing);
  }

  private void enter(Condition next, @Nullable McpttId by) {
    Condition before = context.condition();
    if (next.equals(before)) {
      return;
    }
    context.enter(next, by);
    Duration limit = context.profile().call().emergencyLimit();
    if (next.isNormal()) {
      tng2.stop();
    } else if (limit != null && next.isNewerThan(before)) {
      // Each new user's emergency gets the whole time.
      tng2.start(limit);
    }
    radios.conditionChanged();
    McpttId named = by != null ? by : (next.isNormal() ? before : next).declarers().get(0);
    changedBy = named;
    context.agenda().soon(() -> listener.changed(before, named));
  }
}
