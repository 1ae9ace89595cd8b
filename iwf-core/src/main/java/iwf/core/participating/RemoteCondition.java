package iwf.core.participating;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.radio.Radios;
import iwf.core.signalling.Change;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.core.time.Retry;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The condition of another system's group, as far as we know it, and what our radios have asked
 * that system to make of it (TS 24.379 6.2.8.1). A radio's emergency is pressed until the system
 * answers.
 */
final class RemoteCondition {
  /** A floor request waits so long for the upgrade that would let it pre-empt. */
  static final Duration UPGRADE_PATIENCE = Duration.ofSeconds(1);

  /** Wishes that may wait. Each radio has one at most. */
  static final int MAX_WISHES = 64;

  /** To declare an urgency, or to cancel it. */
  record Wish(McpttId user, Urgency urgency, boolean cancel) {
    Indicators indicators() {
      return cancel ? Indicators.cancelling(urgency) : Indicators.declaring(urgency);
    }
  }

  private final GroupContext context;
  private final Radios radios;
  private final BooleanSupplier inCall;
  private final Runnable pursue;
  private final List<Wish> wishes = new ArrayList<>();
  private final Agenda.Timer patience;
  private final Retry retry;

  /** What the system has said. The context has this, and the declarations that are still wishes. */
  private Condition confirmed = Condition.NORMAL;

  private @Nullable Wish underWay;

  /**
   * Starts as normal.
   *
   * @param pursue told when there is something to say, or no more to wait for
   */
  RemoteCondition(GroupContext context, Radios radios, BooleanSupplier inCall, Runnable pursue) {
    this.context = context;
    this.radios = radios;
    this.inCall = inCall;
    this.pursue = pursue;
    this.patience = context.agenda().timer(pursue);
    this.retry = new Retry(context.agenda(), context.random(), pursue);
  }

  void radioDeclared(McpttId user, Urgency urgency) {
    if (urgency == Urgency.NORMAL) {
      radioCancelled(user);
    } else if (!context.directory().mayDeclare(user, urgency)) {
      context.journal().urgencyRefused(user, urgency, Refusal.URGENCY_NOT_ALLOWED);
    } else if (!inCall.getAsBoolean() || urgency.outranks(confirmed.of(user))) {
      wish(new Wish(user, urgency, false));
    }
  }

  private void radioCancelled(McpttId user) {
    Urgency urgency = context.condition().urgency();
    boolean mayEnd = context.condition().cancelledBy(user, urgency, context.directory()).isNormal();
    boolean asked = !confirmed.isNormal() || underWay != null;
    wishes.removeIf(wish -> wish.user().equals(user) && !wish.cancel());
    if (!mayEnd) {
      context.journal().urgencyRefused(user, Urgency.NORMAL, Refusal.URGENCY_NOT_ALLOWED);
      confirmed = confirmed.cancelledBy(user, urgency, context.directory());
    } else if (asked && urgency != Urgency.NORMAL) {
      wish(new Wish(user, urgency, true));
    }
    publish(user);
  }

  private void wish(Wish wish) {
    if (!wishes.contains(wish)) {
      wishes.removeIf(older -> older.user().equals(wish.user()));
      if (wishes.size() < MAX_WISHES) {
        wishes.add(wish);
      } else {
        context.journal().urgencyRefused(wish.user(), wish.urgency(), Refusal.NO_RESOURCES);
      }
    }
    publish(wish.user());
    // A transmission's own request follows in this event, and should be the one to place a call.
    context.agenda().soon(pursue);
  }

  /** The declaration that a new call is to carry, which is then under way. */
  Optional<Wish> forInvitation() {
    underWay =
        wishes.stream()
            .filter(wish -> !wish.cancel())
            .max(Comparator.comparing(Wish::urgency))
            .orElse(null);
    return Optional.ofNullable(underWay);
  }

  /** With no leg, cancellations go by MESSAGE. Returns whether a declaration needs a call. */
  boolean needsCall() {
    for (Wish wish : List.copyOf(wishes)) {
      if (wish.cancel()) {
        wishes.remove(wish);
        context.desk().requestCancel(context.profile().id(), wish.user(), wish.urgency());
      }
    }
    return !wishes.isEmpty() && !retry.isWaiting();
  }

  /** Sends the next wish. Returns whether a floor request should wait for its answer. */
  boolean sendOn(ServerLeg leg) {
    if (underWay == null && !wishes.isEmpty() && !retry.isWaiting()) {
      Wish next = wishes.get(0);
      underWay = next;
      leg.change(new Change(next.user(), next.indicators(), false));
      if (!next.cancel()) {
        patience.start(UPGRADE_PATIENCE);
      }
    }
    return patience.isRunning();
  }

  /**
   * The answer to the INVITE or re-INVITE that was under way. Returns whether it refused a wish for
   * good.
   */
  boolean answered(@Nullable Refusal refusal) {
    Wish wish = underWay;
    interrupted();
    if (wish == null) {
      return false;
    }
    if (refusal == Refusal.UNREACHABLE
        || refusal == Refusal.NO_RESOURCES
        || refusal == Refusal.NOT_AFFILIATED
        || refusal == Refusal.NOBODY_AVAILABLE) {
      retry.later();
      return false;
    }
    retry.reset();
    wishes.remove(wish);
    if (refusal == null) {
      confirmed = confirmed.asTold(wish.user(), wish.indicators());
    } else {
      context
          .journal()
          .urgencyRefused(wish.user(), wish.cancel() ? Urgency.NORMAL : wish.urgency(), refusal);
    }
    publish(wish.user());
    return refusal != null;
  }

  /** Whether an answer is due, before which the system may take an urgent radio for any other. */
  boolean isUpgrading() {
    return underWay != null && wishes.stream().anyMatch(wish -> !wish.cancel());
  }

  /** An INFO says how things stand, and names nobody. */
  void corrected(Indicators standing) {
    if (standing.declared() != confirmed.urgency()) {
      told(null, standing);
    }
  }

  /** The leg that carried a wish is gone, and the wish is still to be made. */
  void interrupted() {
    underWay = null;
    patience.stop();
  }

  /** The system may be back. */
  void tryNow() {
    retry.reset();
  }

  void told(@Nullable McpttId by, Indicators said) {
    McpttId user = Objects.requireNonNullElse(by, context.profile().id());
    if (!isEcho(user, said)) {
      confirmed = confirmed.asTold(user, said);
      publish(user);
    }
  }

  /**
   * A system may know our radio's declaration by the name of our leg. Were that name counted as a
   * second declarer, the radio could never cancel.
   */
  private boolean isEcho(McpttId user, Indicators said) {
    return user.equals(context.profile().affiliateAs())
        && said.declared() != Urgency.NORMAL
        && said.declared() == context.condition().urgency();
  }

  /** An invitation states the whole condition, so one with no sign of urgency ends it. */
  void invited(Invitation invitation) {
    Indicators said = invitation.indicators();
    Urgency priority = Objects.requireNonNullElse(said.priority(), Urgency.NORMAL);
    if (confirmed.urgency().outranks(said.declared()) && confirmed.urgency().outranks(priority)) {
      confirmed = Condition.NORMAL;
    }
    told(invitation.caller(), said);
  }

  void close() {
    interrupted();
    retry.reset();
    wishes.clear();
  }

  private void publish(McpttId by) {
    Condition now = confirmed;
    for (Wish wish : wishes) {
      now = wish.cancel() ? now : now.declaredBy(wish.user(), wish.urgency());
    }
    context.enter(now, by);
    radios.conditionChanged();
  }
}
