package iwf.core.floor;

import iwf.core.time.Agenda;
import iwf.core.time.Repeater;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The floor participant that stands for the radios in another system's call (TS 24.380 6.2.4). */
public final class FloorParticipant {
  /** What the floor means for the call. */
  public interface Events {
    /** Speech may be sent, with this SSRC if the server names one. May be repeated. */
    void granted(OptionalInt ssrc);

    /** The request failed, or the floor was taken back. Send no more. */
    void refused(Loss why);

    /** The server does not answer requests. */
    void serverSilent();

    /** Somebody else talks. Said again when the server names them, or names another. */
    default void otherTalks(FloorMessage.@Nullable Taken announcement) {}

    default void otherStopped() {}

    /** A second talker has begun over the first, or has stopped (6.3.6). */
    default void dualFloor(boolean on) {}

    /** The call's, for the Floor Indicator. */
    Urgency urgency();
  }

  /**
   * A press of the button.
   *
   * @param preemptive a Floor Taken does not answer it, since it may yet win
   */
  public record Press(FloorMessage.Request request, boolean preemptive) {}

  private enum State {
    HAS_NO_PERMISSION,
    PENDING_REQUEST,
    HAS_PERMISSION,
    PENDING_RELEASE,
    QUEUED,
    RELEASING
  }

  /** A queued radio cannot ask for its position, so we do: the server may have forgotten it. */
  private static final Duration QUEUE_CHECK = Duration.ofSeconds(2);

  /** Speech that no Floor Taken announced may be a stray packet: it keys radios only briefly. */
  private static final Duration UNANNOUNCED_SILENCE = Duration.ofSeconds(1);

  private final boolean queueing;
  private final boolean broadcast;
  private final Consumer<FloorPacket> out;
  private final Events events;
  private final Repeater t100;
  private final Repeater t101;
  private final Agenda.Timer t103;
  private final Repeater t104;
  private final Agenda.Timer t132;
  private final Agenda.Timer queueCheck;
  private final Agenda.Timer tail;
  private State state = State.HAS_NO_PERMISSION;
  private Press press = new Press(new FloorMessage.Request(OptionalInt.empty(), null), false);
  private boolean announced;
  private boolean dual;

  /** Who talks, or in a dual floor who talked first, if that is not us. */
  private FloorMessage.@Nullable Taken first;

  public FloorParticipant(
      Agenda agenda,
      boolean queueing,
      boolean broadcast,
      Consumer<FloorPacket> out,
      Events events) {
    this.queueing = queueing;
    this.broadcast = broadcast;
    this.out = out;
    this.events = events;
    t100 =
        new Repeater(
            agenda,
            FloorTimers.T100,
            FloorTimers.C100,
            () -> send(new FloorMessage.Release(press.request().user())),
            () -> enter(State.HAS_NO_PERMISSION));
    t101 =
        new Repeater(
            agenda,
            FloorTimers.T101,
            FloorTimers.C101,
            () -> send(press.request()),
            this::requestUnanswered);
    t103 = agenda.timer(this::otherStopped);
    t104 =
        new Repeater(
            agenda,
            FloorTimers.T104,
            FloorTimers.C104,
            () -> send(new FloorMessage.QueuePositionRequest(press.request().user())),
            () -> giveUp(Loss.NOT_GRANTED));
    t132 = agenda.timer(() -> giveUp(Loss.NOT_GRANTED));
    queueCheck = agenda.timer(t104::start);
    tail = agenda.timer(() -> {});
  }

  /** Asks for the floor. A release that is still unanswered is not waited for. */
  public void press(Press press) {
    this.press = press;
    enter(State.PENDING_REQUEST);
    t101.start();
  }

  /** The call's set-up was the request, and its answer may have been the grant. */
  public void pressedImplicitly(Press press, boolean granted) {
    this.press = press;
    enter(State.PENDING_REQUEST);
    if (granted) {
      granted(OptionalInt.empty());
    } else {
      t101.startAfterFirstSend();
    }
  }

  public boolean hasPermission() {
    return state == State.HAS_PERMISSION;
  }

  /** The user has started to talk. */
  public void talking() {
    t132.stop();
  }

  /** Gives the floor back, or withdraws the request. */
  public void release() {
    if (isWaiting() || state == State.HAS_PERMISSION) {
      sendRelease();
    }
  }

  public void receive(FloorPacket packet) {
    if (state == State.RELEASING) {
      return;
    }
    FloorMessage message = packet.message();
    if (packet.ackWanted()) {
      out.accept(
          FloorPacket.of(
              new FloorMessage.Ack(FloorMessage.Ack.FROM_PARTICIPANT, message.subtype())));
    }
    if (message instanceof FloorMessage.Granted grant) {
      granted(grant.ssrc());
    } else if (message instanceof FloorMessage.Taken taken) {
      if (packet.has(FloorPacket.DUAL_FLOOR)) {
        overridden(taken);
      } else {
        taken(taken);
      }
    } else if (message instanceof FloorMessage.Idle) {
      // With this bit, only the second of two talkers has stopped.
      if (packet.has(FloorPacket.DUAL_FLOOR)) {
        overrideEnded();
      } else if (dual && first != null) {
        first = null;
      } else {
        idle();
      }
    } else if (message instanceof FloorMessage.Deny deny) {
      denied(deny);
    } else if (message instanceof FloorMessage.Revoke revoke) {
      revoked(revoke);
    } else if (message instanceof FloorMessage.QueuePositionInfo info) {
      queued(info);
    }
  }

  public void voiceArrived(boolean speech) {
    if (t103.isRunning()) {
      t103.start(announced ? FloorTimers.T103 : UNANNOUNCED_SILENCE);
    } else if (speech
        && !tail.isRunning()
        && state != State.HAS_PERMISSION
        && state != State.RELEASING) {
      releaseAnswered();
      announced = false;
      t103.start(UNANNOUNCED_SILENCE);
      events.otherTalks(null);
    }
  }

  /** Stops every timer, and sends nothing more. */
  public void close() {
    enter(State.RELEASING);
    t103.stop();
    tail.stop();
  }

  private void granted(OptionalInt ssrc) {
    if (state == State.HAS_NO_PERMISSION) {
      // Too late for the radio. Left unanswered, it would block the group until T1.
      sendRelease();
    } else if (state == State.HAS_PERMISSION) {
      events.granted(ssrc);
    } else if (isWaiting()) {
      boolean fromQueue = state == State.QUEUED;
      enter(State.HAS_PERMISSION);
      if (fromQueue) {
        t132.start(FloorTimers.T132);
      }
      otherStopped();
      events.granted(ssrc);
    }
  }

  private void overridden(FloorMessage.Taken second) {
    if (state == State.HAS_PERMISSION && Objects.equals(second.talker(), press.request().user())) {
      return;
    }
    setDual(true);
    announce(second);
  }

  private void overrideEnded() {
    FloorMessage.Taken goesOn = first;
    if (dual) {
      otherStopped();
      if (goesOn != null) {
        taken(goesOn);
      }
    }
  }

  private void setDual(boolean on) {
    if (dual != on) {
      dual = on;
      events.dualFloor(on);
    }
  }

  private void taken(FloorMessage.Taken taken) {
    if (state != State.HAS_PERMISSION) {
      first = taken;
      setDual(false);
      announce(taken);
    }
  }

  private void announce(FloorMessage.Taken taken) {
    releaseAnswered();
    announced = true;
    t103.start(FloorTimers.T103);
    events.otherTalks(taken);
    // A request that can be queued, or can pre-empt, has its own answer coming.
    if (state == State.PENDING_REQUEST && !queueing && !press.preemptive()) {
      enter(State.HAS_NO_PERMISSION);
      events.refused(Loss.BUSY);
    }
  }

  private void idle() {
    releaseAnswered();
    otherStopped();
    if (state == State.QUEUED) {
      // The queue is gone, but the radio's words are still waiting.
      press(press);
    }
  }

  private void denied(FloorMessage.Deny deny) {
    if (isWaiting()) {
      enter(State.HAS_NO_PERMISSION);
      events.refused(deny.loss());
    }
  }

  private void revoked(FloorMessage.Revoke revoke) {
    if (state == State.HAS_PERMISSION) {
      giveUp(revoke.loss());
    } else if (state == State.HAS_NO_PERMISSION) {
      // The server thinks that we talk, and repeats this until it gets a release.
      sendRelease();
    }
  }

  private void queued(FloorMessage.QueuePositionInfo info) {
    if (info.position() == FloorMessage.QueuePositionInfo.NOT_QUEUED) {
      if (state == State.QUEUED) {
        press(press);
      }
    } else if (isWaiting()) {
      enter(State.QUEUED);
      queueCheck.start(QUEUE_CHECK);
    }
  }

  private void requestUnanswered() {
    if (t103.isRunning()) {
      // The server is alive: it is letting somebody else finish.
      giveUp(Loss.BUSY);
    } else {
      enter(State.HAS_NO_PERMISSION);
      events.serverSilent();
    }
  }

  private void otherStopped() {
    t103.stop();
    first = null;
    setDual(false);
    if (announced) {
      announced = false;
      tail.start(FloorTimers.TAIL);
    }
    events.otherStopped();
  }

  private void releaseAnswered() {
    if (state == State.PENDING_RELEASE) {
      enter(State.HAS_NO_PERMISSION);
    }
  }

  private void giveUp(Loss why) {
    sendRelease();
    events.refused(why);
  }

  private void sendRelease() {
    enter(State.PENDING_RELEASE);
    t100.start();
  }

  private boolean isWaiting() {
    return state == State.PENDING_REQUEST || state == State.QUEUED;
  }

  /** Each of these timers belongs to one state. */
  private void enter(State next) {
    state = next;
    t100.stop();
    t101.stop();
    t104.stop();
    t132.stop();
    queueCheck.stop();
  }

  private void send(FloorMessage message) {
    out.accept(
        new FloorPacket(
            message, false, FloorPacket.indicator(broadcast, queueing, events.urgency()), null));
  }
}
