package iwf.core.floor;

import iwf.core.directory.McpttId;
import iwf.core.time.Agenda;
import iwf.core.time.Repeater;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The floor control server's state machine towards one participant (TS 24.380 6.3.5). */
public final class Seat {
  /**
   * What a participant may do.
   *
   * @param priority the most that it may ask for, and what it gets if it names none
   * @param local it is inside the gateway, where no message or release can be lost
   */
  public record Terms(
      McpttId user, int priority, boolean queueing, boolean receiveOnly, boolean local) {}

  /** "Not permitted" is one state here: whether the floor is idle or taken, the server knows. */
  private enum State {
    NOT_PERMITTED,
    PERMITTED,
    PENDING_FLOOR_REVOKE,
    NOT_PERMITTED_BUT_SENDS_MEDIA,
    RELEASING
  }

  /** Enough to outlast T3. A sender that ignores them all is told again when it sends more. */
  private static final int MAX_REVOKES = 4;

  private final FloorServer server;
  private final Terms terms;
  private final Consumer<FloorPacket> out;
  private final Repeater t8;
  private final Agenda.Timer t9;
  private final Agenda.Timer tail;
  private State state = State.NOT_PERMITTED;
  private McpttId talker;
  private int priority;
  private int revokeCause;
  private boolean canBeSilenced = true;
  private @Nullable String trackInfo;

  Seat(FloorServer server, Agenda agenda, Terms terms, Consumer<FloorPacket> out) {
    this.server = server;
    this.terms = terms;
    this.out = out;
    this.talker = terms.user();
    this.t9 = agenda.timer(() -> {});
    this.tail = agenda.timer(() -> {});
    this.t8 =
        new Repeater(
            agenda,
            FloorTimers.T8,
            MAX_REVOKES,
            () -> answer(new FloorMessage.Revoke(revokeCause)),
            this::stopRevokingMedia);
  }

  /** Who the latest request was for. */
  public McpttId talker() {
    return talker;
  }

  /** The priority of the latest request. */
  public int priority() {
    return priority;
  }

  public boolean hasFloor() {
    return state == State.PERMITTED || state == State.PENDING_FLOOR_REVOKE;
  }

  /** A local participant whom a revoke does not stop is overridden instead (6.3.6). */
  public void cannotBeSilenced() {
    canBeSilenced = false;
  }

  boolean canBeSilenced() {
    return canBeSilenced;
  }

  /** Tells a newcomer whether the floor is idle or taken. */
  public void greet() {
    server.tellState(this);
  }

  /** The request that a call's set-up can carry (6.3.5.2.2). A busy floor is news, not a denial. */
  public void requestImplicitly() {
    if (state == State.PERMITTED) {
      server.repeatGrant();
      return;
    }
    priority = terms.priority();
    if (!hasFloor() && !server.request(this, true)) {
      greet();
    }
  }

  /** The request of a participant inside the gateway. */
  public void requestLocally() {
    requested(new FloorMessage.Request(OptionalInt.empty(), null));
  }

  public void receive(FloorPacket packet) {
    if (state == State.RELEASING) {
      return;
    }
    FloorMessage message = packet.message();
    if (packet.ackWanted()) {
      FloorMessage ack =
          new FloorMessage.Ack(FloorMessage.Ack.FROM_CONTROLLING_FUNCTION, message.subtype());
      out.accept(new FloorPacket(ack, false, 0, packet.trackInfo()));
    }
    if (message instanceof FloorMessage.Request request) {
      trackInfo = packet.trackInfo();
      requested(request);
    } else if (message instanceof FloorMessage.Release) {
      stopRevokingMedia();
      server.release(this);
    } else if (message instanceof FloorMessage.QueuePositionRequest) {
      server.tellPosition(this);
    }
  }

  public void voiceArrived(boolean speech) {
    if (hasFloor()) {
      server.talkerSent();
    } else if (speech && state == State.NOT_PERMITTED && !tail.isRunning()) {
      state = State.NOT_PERMITTED_BUT_SENDS_MEDIA;
      revokeCause = FloorMessage.Revoke.NO_PERMISSION;
      t8.start();
    }
  }

  public void leave() {
    if (state != State.RELEASING) {
      close();
      server.left(this);
    }
  }

  private void requested(FloorMessage.Request request) {
    if (state == State.PERMITTED) {
      server.repeatGrant();
    } else if (state != State.PENDING_FLOOR_REVOKE) {
      stopRevokingMedia();
      // Another IWF names its radio's user (TS 29.380 6.4.4.4), but only one of its own.
      McpttId named = request.user();
      talker = named != null && named.domain().equals(terms.user().domain()) ? named : terms.user();
      priority = Math.min(request.priority().orElse(terms.priority()), terms.priority());
      server.request(this, false);
    }
  }

  private void stopRevokingMedia() {
    if (state == State.NOT_PERMITTED_BUT_SENDS_MEDIA) {
      t8.stop();
      state = State.NOT_PERMITTED;
    }
  }

  public Terms terms() {
    return terms;
  }

  boolean mustWait() {
    return t9.isRunning();
  }

  void permit() {
    t8.stop();
    state = State.PERMITTED;
  }

  void revoke(int cause) {
    state = State.PENDING_FLOOR_REVOKE;
    revokeCause = cause;
    t8.start();
  }

  void forbid() {
    if (state == State.RELEASING) {
      return;
    }
    if (state == State.PENDING_FLOOR_REVOKE && revokeCause == FloorMessage.Revoke.TOO_LONG) {
      t9.start(FloorTimers.T9);
    }
    t8.stop();
    tail.start(FloorTimers.TAIL);
    state = State.NOT_PERMITTED;
  }

  void close() {
    state = State.RELEASING;
    t8.stop();
    t9.stop();
    tail.stop();
  }

  /** Sends what follows from this participant's own request, with that request's Track Info. */
  void answer(FloorMessage message) {
    out.accept(new FloorPacket(message, false, server.indicator(this), trackInfo));
  }

  /** Sends news of the floor. */
  void tell(FloorMessage message) {
    out.accept(new FloorPacket(message, false, server.indicator(this), null));
  }
}
