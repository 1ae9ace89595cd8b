package iwf.core.capacity;

import iwf.core.directory.McpttId;
import iwf.core.media.McpttPort;
import iwf.core.media.McpttPorts;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Holds a {@link Claim} for as long as one group has a call, and opens that call's ports. */
public final class Occupancy {
  /**
   * The group.
   *
   * @param coded whether its speech may pass through codecs
   * @param preempt ends its call at once
   */
  public record Tenant(BooleanSupplier inCall, BooleanSupplier coded, Runnable preempt) {}

  /** How often a talker is looked at. A call has fallen silent once that finds nobody. */
  private static final Duration LOOK = Duration.ofSeconds(1);

  private final Allowance allowance;
  private final McpttPorts ports;
  private final Agenda.Timer vacate;
  private final Agenda.Timer look;
  private @Nullable Tenant tenant;
  private @Nullable Claim claim;
  private Urgency condition = Urgency.NORMAL;
  private BooleanSupplier talks = () -> false;

  public Occupancy(Allowance allowance, McpttPorts ports, Agenda agenda) {
    this.allowance = allowance;
    this.ports = ports;
    this.vacate = agenda.timer(this::vacateIfIdle);
    this.look = agenda.timer(this::lookAtTalker);
  }

  /** Before any call. */
  public void letTo(Tenant group) {
    tenant = group;
  }

  /**
   * Finds room for a call, unless the group has one. False if there is none.
   *
   * @param declared an urgency that the caller may declare, and that is not yet the group's
   * @param standing the call stays up while nobody talks, as a chat call does
   */
  public boolean admit(Urgency declared, boolean standing) {
    Urgency urgency = declared.outranks(condition) ? declared : condition;
    if (claim != null) {
      claim.rank(urgency);
      return true;
    }
    Tenant group = Objects.requireNonNull(tenant);
    Claim wanted = new Claim(allowance, group.coded().getAsBoolean() ? 1 : 0, standing);
    wanted.rank(urgency);
    wanted.whenPreempted(group.preempt());
    if (!wanted.take()) {
      return false;
    }
    claim = wanted;
    look.start(LOOK);
    review();
    return true;
  }

  /** The sockets for a leg of a call that was admitted; null if it may have none. */
  public @Nullable McpttPort open(McpttId peer) {
    Claim held = Objects.requireNonNull(claim);
    McpttPort port = allowance.open(ports, peer, held.urgency());
    if (port != null) {
      held.openedPorts();
    }
    return port;
  }

  /** Whether ports are about to be freed for this call. */
  public boolean expectsPorts() {
    return claim != null
        && claim.urgency() != Urgency.NORMAL
        && allowance.capacity().pairsComing() > 0;
  }

  public void conditionChanged(Urgency now) {
    condition = now;
    if (claim != null) {
      claim.rank(now);
    }
  }

  /** Somebody talks, for as long as this holds. */
  public void talksWhile(BooleanSupplier speaking) {
    if (claim != null) {
      talks = speaking;
      claim.talking(true);
      look.start(LOOK);
    }
  }

  /** The call may be over. That is judged after this event, which may yet start the next. */
  public void review() {
    vacate.start(Duration.ZERO);
  }

  private void lookAtTalker() {
    if (talks.getAsBoolean()) {
      look.start(LOOK);
    } else {
      talks = () -> false;
      Objects.requireNonNull(claim).talking(false);
    }
  }

  private void vacateIfIdle() {
    if (claim != null && !Objects.requireNonNull(tenant).inCall().getAsBoolean()) {
      claim.release();
      claim = null;
      talks = () -> false;
      look.stop();
    }
  }
}
