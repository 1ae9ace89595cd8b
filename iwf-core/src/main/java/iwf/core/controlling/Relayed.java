package iwf.core.controlling;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorParticipant;
import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.floor.TrackInfo;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One participant whose floor requests a non-controlling function passes on (TS 29.380 6.5.5). */
abstract class Relayed {
  /** The floor that it is on. */
  interface Relay {
    /** Gives the reference by which answers will find it. */
    int enter(Relayed participant);

    /** Returns whether it was still there. */
    boolean leave(int reference);

    void sendUp(FloorPacket packet);

    /** Whether it is in "P: has permission". */
    boolean isPermitted(Relayed participant);

    void permit(Relayed participant, OptionalInt ssrc);

    void withdrawPermission();

    /** The permitted participant has sent speech. */
    void talkerSent();

    /** Floor Taken or Floor Idle, whichever holds. */
    FloorPacket news();
  }

  final GroupContext context;
  final Relay relay;
  final Seat.Terms terms;
  private int reference;

  /** It has asked, and has not let go since. */
  private boolean wantsFloor;

  private boolean granted;

  Relayed(GroupContext context, Relay relay, Seat.Terms terms) {
    this.context = context;
    this.relay = relay;
    this.terms = terms;
  }

  static FloorPacket packet(
      GroupContext context, FloorMessage message, boolean queueing, @Nullable String track) {
    int indicator = FloorPacket.indicator(false, queueing, context.condition().urgency());
    return new FloorPacket(message, false, indicator | FloorPacket.TEMPORARY_GROUP, track);
  }

  static void acknowledge(FloorPacket packet, MemberLeg leg) {
    if (packet.ackWanted()) {
      FloorMessage ack =
          new FloorMessage.Ack(
              FloorMessage.Ack.FROM_NON_CONTROLLING_FUNCTION, packet.message().subtype());
      leg.voice().send(new FloorPacket(ack, false, 0, packet.trackInfo()));
    }
  }

  abstract Floor.Holder speak(int ssrc);

  abstract void deliver(FloorPacket packet);

  void enter() {
    reference = relay.enter(this);
  }

  /** False for one who has only kept the floor that they had before the uplink came. */
  boolean wasGranted() {
    return granted;
  }

  String track(@Nullable String below) {
    return TrackInfo.push(below, terms.queueing(), reference);
  }

  FloorMessage.Request request(OptionalInt priority) {
    return new FloorMessage.Request(
        OptionalInt.of(Math.min(priority.orElse(terms.priority()), terms.priority())),
        terms.user());
  }

  /** {@code below} is the Track Info that the message came with. */
  void up(FloorMessage message, @Nullable String below) {
    relay.sendUp(packet(context, message, terms.queueing(), track(below)));
    if (message instanceof FloorMessage.Request) {
      wantsFloor = true;
    } else if (message instanceof FloorMessage.Release) {
      wantsFloor = false;
      if (relay.isPermitted(this)) {
        relay.withdrawPermission();
      }
    }
  }

  void answered(FloorMessage answer, @Nullable String below) {
    FloorMessage message = answer;
    boolean permitted = relay.isPermitted(this);
    if (answer instanceof FloorMessage.Granted grant) {
      if (!wantsFloor && !permitted) {
        release();
        return;
      }
      relay.permit(this, grant.ssrc());
      granted = true;
    } else if (permitted
        && !granted
        && (answer instanceof FloorMessage.Deny
            || answer instanceof FloorMessage.QueuePositionInfo)) {
      message = new FloorMessage.Revoke(FloorMessage.Revoke.PREEMPTED);
    }
    deliver(packet(context, message, terms.queueing(), below));
  }

  void release() {
    up(new FloorMessage.Release(terms.user()), null);
  }

  public void leave() {
    if (relay.leave(reference) && (wantsFloor || relay.isPermitted(this))) {
      release();
    }
  }

  /** A member on a leg of their own. */
  static final class Phone extends Relayed implements MemberLeg.Seating {
    private final MemberLeg leg;

    Phone(GroupContext context, Relay relay, MemberLeg leg, boolean mayTalk) {
      super(context, relay, leg.terms(mayTalk));
      this.leg = leg;
    }

    @Override
    public void floorPacket(FloorPacket packet) {
      acknowledge(packet, leg);
      FloorMessage message = packet.message();
      if (message instanceof FloorMessage.Request && terms.receiveOnly()) {
        deliver(
            packet(
                context,
                new FloorMessage.Deny(FloorMessage.Deny.RECEIVE_ONLY),
                false,
                packet.trackInfo()));
      } else if (message instanceof FloorMessage.Request request) {
        up(request(request.priority()), packet.trackInfo());
      } else if (message instanceof FloorMessage.Release) {
        boolean hadFloor = relay.isPermitted(this);
        up(message, packet.trackInfo());
        if (!hadFloor) {
          deliver(relay.news());
        }
      } else if (message instanceof FloorMessage.QueuePositionRequest) {
        up(message, packet.trackInfo());
      }
    }

    @Override
    public void voiceArrived(boolean speech) {
      if (relay.isPermitted(this)) {
        relay.talkerSent();
      }
    }

    @Override
    Floor.Holder speak(int ssrc) {
      relay.talkerSent();
      return new Floor.Holder(
          leg, leg.voice().speak(context.speaker(terms.user(), null, terms.priority())), ssrc);
    }

    void stopSpeaking() {
      leg.voice().stopSpeaking();
    }

    @Override
    void deliver(FloorPacket packet) {
      leg.voice().send(packet);
    }
  }

  /**
   * One transmission of a radio. A floor participant asks for it, and repeats what gets no answer.
   */
  static final class RadioUser extends Relayed implements FloorParticipant.Events {
    final Talk talk;
    private final FloorParticipant.Press press;
    private final FloorParticipant floor;

    RadioUser(GroupContext context, Relay relay, Talk talk) {
      super(
          context,
          relay,
          new Seat.Terms(
              Objects.requireNonNull(talk.speaker().id()),
              talk.speaker().priority(),
              false,
              false,
              true));
      this.talk = talk;
      this.press =
          new FloorParticipant.Press(request(OptionalInt.empty()), talk.speaker().preemptive());
      this.floor =
          new FloorParticipant(
              context.agenda(), false, false, packet -> up(packet.message(), null), this);
    }

    void press() {
      floor.press(press);
    }

    /** It is talking already. */
    void carryOn() {
      floor.pressedImplicitly(press, true);
    }

    void cutOff() {
      floor.close();
      talk.lose(Loss.CALL_ENDED);
    }

    @Override
    Floor.Holder speak(int ssrc) {
      return new Floor.Holder(null, talk, ssrc);
    }

    @Override
    void deliver(FloorPacket packet) {
      floor.receive(packet);
    }

    @Override
    public void leave() {
      floor.close();
      super.leave();
    }

    @Override
    public void granted(OptionalInt ssrc) {
      floor.talking();
    }

    @Override
    public void refused(Loss why) {
      talk.lose(why);
    }

    @Override
    public void serverSilent() {
      talk.lose(Loss.NOT_GRANTED);
    }

    @Override
    public Urgency urgency() {
      return context.condition().urgency();
    }
  }
}
