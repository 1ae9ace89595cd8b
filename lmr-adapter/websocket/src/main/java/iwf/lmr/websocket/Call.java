package iwf.lmr.websocket;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Fields;
import org.jspecify.annotations.Nullable;

/** One private call with a radio, whichever end placed it. */
final class Call implements PrivateCall.Incoming {
  private enum State {
    /** It has not started, or it is over. */
    IDLE,
    /** The radio waits for our answer. */
    DIALLED,
    /** We wait for the radio's. */
    OFFERED,
    ANSWERED
  }

  private final Link link;
  private final Lines lines;
  private final Address address;
  private final Runnable forget;
  private State state = State.IDLE;
  private AdapterHost.Scheduled deadline = () -> {};
  private PrivateCall.@Nullable Events events;
  private @Nullable Line line;

  Call(Link link, Lines lines, Address address, Runnable forget) {
    this.link = link;
    this.lines = lines;
    this.address = address;
    this.forget = forget;
  }

  void dialled(PrivateCall.Events events) {
    start(State.DIALLED, events);
  }

  /** Once the radio rings, the gateway's own ring time takes over from the deadline. */
  void offer(int caller, int callee, CallTerms terms, PrivateCall.Events events) {
    start(State.OFFERED, events);
    link.send(
        Fields.withTerms(
            address.event("call").with("caller", caller).with("callee", callee), terms));
    deadline = link.unlessAnswered(this::lost);
  }

  private void start(State first, PrivateCall.Events events) {
    this.state = first;
    this.events = events;
    this.line = lines.open(address, events);
  }

  @Override
  public void ringing() {
    if (state == State.DIALLED) {
      link.send(address.event("ringing"));
    }
  }

  @Override
  public void accept(CallTerms terms) {
    if (state == State.DIALLED) {
      connect();
      link.send(Fields.withTerms(address.event("answer"), terms));
    }
  }

  @Override
  public void refuse(PrivateCall.Refusal refusal) {
    if (state == State.DIALLED) {
      finish();
      link.send(address.event("refuse").with("reason", refusal));
    }
  }

  @Override
  public void hangUp() {
    if (state != State.IDLE) {
      finish();
      link.send(address.event("hang-up"));
    }
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events answers) {
    return requireNonNull(line, "the call was refused").transmit(talker, answers);
  }

  @Override
  public void notHeard() {
    if (state != State.IDLE) {
      requireNonNull(line).notHeard();
    }
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    if (state != State.IDLE) {
      requireNonNull(line).urgencyChanged(urgency);
    }
  }

  void radioRings() {
    replied().ringing();
  }

  void radioAnswers() {
    PrivateCall.Events gateway = replied();
    connect();
    gateway.answered();
  }

  void radioRefuses(PrivateCall.Refusal refusal) {
    PrivateCall.Events gateway = replied();
    finish();
    gateway.refused(refusal);
  }

  void radioForwards(int unit) {
    PrivateCall.Events gateway = replied();
    finish();
    gateway.forwarded(unit);
  }

  void radioHangsUp() {
    end(this::finish, PrivateCall.Refusal.DECLINED);
  }

  void lost() {
    end(this::hangUp, PrivateCall.Refusal.UNREACHABLE);
  }

  /** A call of ours that has had no answer is owed one. */
  private void end(Runnable clear, PrivateCall.Refusal ifUnanswered) {
    State was = state;
    clear.run();
    if (was == State.OFFERED) {
      requireNonNull(events).refused(ifUnanswered);
    } else if (was != State.IDLE) {
      requireNonNull(events).ended();
    }
  }

  /** The client has replied to our offer. Gives whom to tell. */
  private PrivateCall.Events replied() {
    if (state != State.OFFERED) {
      throw new BadEventException("call", "does not wait for the radio's answer");
    }
    deadline.cancel();
    return requireNonNull(events);
  }

  private void connect() {
    state = State.ANSWERED;
    requireNonNull(line).answered();
  }

  private void finish() {
    state = State.IDLE;
    deadline.cancel();
    lines.close(address);
    forget.run();
  }
}
