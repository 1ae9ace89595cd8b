package iwf.core.privatecall;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.directory.Radio;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Desk;
import iwf.core.emergency.Verdict;
import iwf.core.journal.Journal;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Urgency;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Whether a private call is an emergency or imminent peril call, and whose. It outlasts a change of
 * party. The alerts that come with it outlast the call.
 */
final class CallEmergency {
  /** Each transfer brings a party to alert. */
  private static final int MAX_ALERTED = 16;

  private final Directory directory;
  private final Desk desk;
  private final Journal journal;
  private final McpttId anchor;
  private final Consumer<Urgency> changed;

  /** Whom the radio's emergency has alerted. */
  private final Set<McpttId> alerted = new LinkedHashSet<>();

  private Condition condition = Condition.NORMAL;
  private McpttId other;
  private @Nullable Party far;
  private boolean closed;

  /**
   * Starts as an ordinary call.
   *
   * @param anchor who stays in the call through a transfer: the radio, if there is one
   * @param other the party, or who is dialled
   */
  CallEmergency(PrivateContext context, McpttId anchor, Consumer<Urgency> changed, McpttId other) {
    this.directory = context.directory();
    this.desk = context.desk();
    this.journal = context.journal().of(anchor, other);
    this.anchor = anchor;
    this.changed = changed;
    this.other = other;
  }

  /** A radio's emergency stands for its alarm, where its system has no such message. */
  static boolean raisesAlert(Directory directory, Radio radio, Urgency urgency) {
    return urgency == Urgency.EMERGENCY
        && !radio.system().abilities().has(Feature.ALARMS)
        && directory.may(radio.user(), Permission.EMERGENCY_ALERT);
  }

  Condition condition() {
    return condition;
  }

  Journal journal() {
    return journal;
  }

  /** A party takes the place of any other, whose declaration goes with it. */
  void joinedBy(Party party, RadioParty radio) {
    boolean isNew = !party.id().equals(other);
    far = party;
    other = party.id();
    Urgency own = condition.of(anchor);
    enter(Condition.NORMAL.declaredBy(anchor, own), null);
    if (isNew) {
      alertFor(radio, own);
    }
  }

  /** A radio at either end declares an urgency, or cancels with NORMAL. */
  void declared(RadioParty by, Urgency urgency) {
    Condition before = condition;
    alertFor(by, urgency);
    if (urgency == Urgency.NORMAL) {
      withdrawAlertsOf(by);
      enter(condition.cancelledBy(by.id(), condition.urgency(), directory), by.id());
    } else if (directory.mayDeclare(by.id(), urgency)) {
      enter(condition.declaredBy(by.id(), urgency), by.id());
    } else {
      journal.urgencyRefused(by.id(), urgency, Refusal.URGENCY_NOT_ALLOWED);
    }
    if (far != null) {
      far.otherChanged(before, condition);
    }
  }

  /** Takes what the phone's controlling function says, which has checked it. */
  void believe(McpttId phone, Indicators said) {
    enter(condition.asTold(phone, said), phone);
    if (said.raisesAlert()) {
      desk.raise(opposite(phone), phone, null, said.location());
    } else if (said.cancelsAlert()) {
      cancelAlert(Objects.requireNonNullElse(said.originatedBy(), phone), phone);
    }
  }

  /** Decides on a phone's request, as the controlling function (TS 24.379 11.1.1.4). */
  Verdict decide(McpttId phone, Indicators asked) {
    Verdict verdict = Verdict.onChange(directory, phone, asked);
    if (verdict.refusal() == null) {
      verdict = asked.declared() == Urgency.NORMAL ? cancel(phone, asked) : declare(phone, asked);
    }
    if (verdict.refusal() != null) {
      journal.urgencyRefused(phone, asked.declared(), verdict.refusal());
    }
    return verdict;
  }

  /** The controlling function will not let the radio end what it was. */
  void restore(Condition earlier) {
    if (condition.isNormal()) {
      enter(earlier, null);
    }
  }

  /** The call is over, and its condition with it. */
  void close() {
    enter(Condition.NORMAL, null);
    closed = true;
  }

  private Verdict declare(McpttId phone, Indicators asked) {
    enter(condition.declaredBy(phone, asked.declared()), phone);
    if (condition.urgency() != asked.declared()) {
      return new Verdict(null, Indicators.NONE.withEmergency(true).withImminentPeril(false));
    }
    if (asked.raisesAlert()) {
      if (!directory.may(phone, Permission.EMERGENCY_ALERT)) {
        return new Verdict(null, Indicators.declaring(Urgency.EMERGENCY));
      }
      desk.raise(opposite(phone), phone, null, asked.location());
    }
    return Verdict.AS_ASKED;
  }

  private Verdict cancel(McpttId phone, Indicators asked) {
    Urgency cancelled = asked.cancelled();
    enter(condition.cancelledBy(phone, cancelled, directory), phone);
    Indicators standing = Indicators.NONE;
    if (asked.cancelsAlert()) {
      McpttId whose = Objects.requireNonNullElse(asked.originatedBy(), phone);
      if (whose.equals(phone) || directory.may(phone, Permission.CANCEL_EMERGENCY)) {
        cancelAlert(whose, phone);
      } else {
        standing = Indicators.stating(cancelled, false).withAlert(true);
      }
    }
    Urgency left = condition.urgency();
    return cancelled == Urgency.NORMAL || cancelled.outranks(left)
        ? new Verdict(null, standing)
        : new Verdict(
            Refusal.URGENCY_NOT_ALLOWED,
            Indicators.stating(left, true).withAlert(standing.alert()));
  }

  private void alertFor(RadioParty by, Urgency urgency) {
    if (raisesAlert(directory, by.radio(), urgency)) {
      desk.raise(opposite(by.id()), by.id(), by.radio().system().name(), null);
      if (by.id().equals(anchor) && alerted.size() < MAX_ALERTED) {
        alerted.add(other);
      }
    }
  }

  /** Its user has no other way to take them back. */
  private void withdrawAlertsOf(RadioParty by) {
    if (raisesAlert(directory, by.radio(), Urgency.EMERGENCY)) {
      cancelAlert(by.id(), by.id());
    }
  }

  private void cancelAlert(McpttId whose, McpttId by) {
    Set<McpttId> targets = new LinkedHashSet<>(Set.of(opposite(whose)));
    if (whose.equals(anchor)) {
      targets.addAll(alerted);
      alerted.clear();
    }
    targets.forEach(target -> desk.cancel(target, whose, by));
  }

  private McpttId opposite(McpttId user) {
    return user.equals(anchor) ? other : anchor;
  }

  private void enter(Condition next, @Nullable McpttId by) {
    if (!closed && !next.equals(condition)) {
      condition = next;
      journal.condition(next.urgency(), by);
      changed.accept(next.urgency());
    }
  }
}
