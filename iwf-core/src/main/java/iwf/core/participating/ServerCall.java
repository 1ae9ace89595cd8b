package iwf.core.participating;

import iwf.core.capacity.Occupancy;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Journal;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Our one leg of another system's call, and our own invitation while it has no answer. */
final class ServerCall {
  /** How long our invitation may stay unanswered once the server's has crossed it. */
  static final Duration CROSSING = Duration.ofSeconds(1);

  /** The group that the call serves. */
  interface Owner {
    /** A leg or an invitation is gone, and with it any request that it had not settled. */
    void interrupted();

    /**
     * A radio was being heard on a leg that is gone. Its words from this frame on were not sent.
     */
    void unsent(int from);

    void pursue();
  }

  private final Journal journal;
  private final Occupancy occupancy;
  private final Owner owner;
  private final Agenda.Timer crossing;
  private @Nullable ServerLeg leg;
  private @Nullable ServerLeg calling;

  ServerCall(GroupContext context, Owner owner) {
    this.journal = context.journal();
    this.occupancy = context.occupancy();
    this.owner = owner;
    this.crossing = context.agenda().timer(this::abandonCrossedCall);
  }

  /** The established leg. */
  @Nullable ServerLeg leg() {
    return leg;
  }

  boolean isUp() {
    return leg != null;
  }

  boolean isCalling() {
    return calling != null;
  }

  void placing(ServerLeg ours) {
    calling = ours;
  }

  /** Our invitation has its answer. */
  void settled() {
    calling = null;
    crossing.stop();
    occupancy.review();
  }

  /** A second leg replaces the first: the server has restarted, or two invitations have crossed. */
  void adopt(ServerLeg next) {
    if (leg == null) {
      journal.callStarted(next.caller());
    } else {
      close(leg);
    }
    leg = next;
    if (calling != null) {
      // Ours may carry the radio's floor request, and a server may keep either leg.
      crossing.start(CROSSING);
    }
  }

  void drop(CallEnd why) {
    if (leg != null) {
      close(leg);
      leg = null;
      journal.callEnded(why);
      occupancy.review();
    }
  }

  void dropCalling() {
    if (calling != null) {
      calling.hangUp();
      owner.interrupted();
    }
    settled();
  }

  private void close(ServerLeg old) {
    old.hangUp().ifPresent(owner::unsent);
    if (calling == null) {
      owner.interrupted();
    }
  }

  private void abandonCrossedCall() {
    if (leg != null) {
      dropCalling();
      owner.pursue();
    }
  }
}
