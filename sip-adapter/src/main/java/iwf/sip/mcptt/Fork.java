package iwf.sip.mcptt;

import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.sip.stack.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One invitation to each of a user's clients. The first to answer has the call. */
final class Fork implements Dialog {
  private final Loop loop;
  private final DialogEvents events;
  private final List<OutgoingLeg> legs = new ArrayList<>();
  private int refusals;

  /** A user who declines on one device has said more than a device that is switched off. */
  private Refusal telling = Refusal.UNREACHABLE;

  Fork(
      Loop loop,
      List<Peer> clients,
      DialogEvents events,
      BiFunction<Peer, PrivateSignalling.Events, OutgoingLeg> legTo) {
    this.loop = loop;
    this.events = events;
    for (Peer client : clients) {
      Branch branch = new Branch();
      branch.leg = legTo.apply(client, branch);
      legs.add(branch.leg);
    }
  }

  void start() {
    List.copyOf(legs).forEach(OutgoingLeg::start);
  }

  @Override
  public void hangUp() {
    loop.execute(() -> legs.forEach(Leg::finish));
  }

  @Override
  public void verify() {
    loop.execute(() -> legs.forEach(Leg::verify));
  }

  @Override
  public void change(Change change) {
    loop.execute(() -> legs.forEach(leg -> leg.change(change)));
  }

  private final class Branch implements PrivateSignalling.Events {
    @Nullable OutgoingLeg leg;

    @Override
    public void ringing() {
      if (events instanceof PrivateSignalling.Events call) {
        call.ringing();
      }
    }

    @Override
    public void accepted(RemoteMedia answer) {
      OutgoingLeg winner = Objects.requireNonNull(leg);
      legs.remove(winner);
      legs.forEach(Leg::finish);
      legs.clear();
      legs.add(winner);
      winner.events = events;
      events.accepted(answer);
    }

    @Override
    public void wantsOtherTerms(Set<Axis> axes) {
      if (++refusals == legs.size() && events instanceof PrivateSignalling.Events call) {
        call.wantsOtherTerms(axes);
      } else {
        telling = Refusal.UNUSABLE_MEDIA;
      }
    }

    @Override
    public void refused(Refusal refusal) {
      if (telling == Refusal.UNREACHABLE
          || refusal == Refusal.DECLINED
          || refusal == Refusal.FORWARDED) {
        telling = refusal;
      }
      if (++refusals == legs.size()) {
        events.refused(telling);
      }
    }
  }
}
