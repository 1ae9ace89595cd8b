package iwf.core.floor;

import iwf.core.directory.FloorRules;
import iwf.core.directory.McpttId;
import iwf.core.time.Agenda;
import iwf.core.time.Repeater;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The general state machine of one call's floor control server (TS 24.380 6.3.4). */
public final class FloorServer {
  /** The call that the floor belongs to. */
  public interface Call {
    /** Whether anybody but the participant who asks could listen. */
    boolean hasAudience();

    /** This participant's speech is now passed on, with this SSRC. */
    void talkStarted(Seat talker, int ssrc);

    void talkEnded(Seat talker);

    /** T4 has expired. It runs again if the call goes on. */
    void inactive();

    /** An override is over, and the talker that it overrode still talks. */
    default void talkResumed(Seat talker, int ssrc) {}

    /** The call's, for the Floor Indicator. */
    default Urgency urgency() {
      return Urgency.NORMAL;
    }

    /** A user's own, which outranks any priority. */
    default Urgency urgencyOf(McpttId user) {
      return Urgency.NORMAL;
    }

    default boolean isTemporaryGroup() {
      return false;
    }
  }

  private enum State {
    FLOOR_IDLE,
    FLOOR_TAKEN,
    PENDING_FLOOR_REVOKE,
    RELEASING
  }

  private final Agenda agenda;
  private final RandomGenerator random;
  private final FloorRules rules;
  private final boolean broadcast;
  private final Call call;
  private final List<Seat> seats = new ArrayList<>();

  /** By urgency, then priority, then arrival. */
  private final List<Seat> queue = new ArrayList<>();

  private final Agenda.Timer t1;
  private final Agenda.Timer t2;
  private final Agenda.Timer t3;
  private final Agenda.Timer t4;
  private final Repeater t7;
  private final Repeater t20;

  /** The overridden talker's T2. Meanwhile T1 and T2 serve the other as T11 and T12. */
  private final Agenda.Timer overriddenT2;

  /** The first talker of a dual floor, who goes on because nothing can stop them (6.3.6). */
  private @Nullable Seat overridden;

  private int overriddenSsrc;
  private State state = State.FLOOR_IDLE;
  private @Nullable Seat talker;
  private int ssrc;
  private int sequence;

  /** Starts with an idle floor, and T4 running. */
  public FloorServer(
      Agenda agenda, RandomGenerator random, FloorRules rules, boolean broadcast, Call call) {
    this.agenda = agenda;
    this.random = random;
    this.rules = rules;
    this.broadcast = broadcast;
    this.call = call;
    t1 = agenda.timer(this::free);
    t2 = agenda.timer(() -> revoke(FloorMessage.Revoke.TOO_LONG));
    t3 = agenda.timer(this::free);
    t4 = agenda.timer(this::inactive);
    t7 = new Repeater(agenda, FloorTimers.T7, FloorTimers.C7, this::announceIdle, () -> {});
    t20 = new Repeater(agenda, FloorTimers.T20, FloorTimers.C20, this::repeatGrant, () -> {});
    overriddenT2 = agenda.timer(this::revokeOverridden);
    t4.start(rules.hangTime());
  }

  /** Adds a participant, who is told nothing until it is greeted or asks. */
  public Seat seat(Seat.Terms terms, Consumer<FloorPacket> out) {
    Seat seat = new Seat(this, agenda, terms, out);
    seats.add(seat);
    return seat;
  }

  /**
   * Gives the floor to one who has waited, if their user has just become more urgent than its
   * holder.
   */
  public void rerank() {
    sortQueue();
    if (talker != null && !queue.isEmpty() && outranks(queue.get(0), talker)) {
      cutIn(queue.remove(0), talker);
    }
  }

  /** Takes the floor back from a talker whom nobody can hear any longer. */
  public void checkAudience() {
    if (!call.hasAudience()) {
      revoke(FloorMessage.Revoke.ONLY_ONE_CLIENT);
    }
  }

  /** Stops every timer, and sends nothing more. */
  public void close() {
    state = State.RELEASING;
    talker = null;
    forgetOverridden();
    stopTalkTimers();
    t4.stop();
    t7.stop();
    seats.forEach(Seat::close);
    seats.clear();
    queue.clear();
  }

  /** Returns whether the request was granted. */
  boolean request(Seat seat, boolean implicit) {
    Seat holder = talker;
    // Nobody is kept from calling for help by another's broadcast.
    if (seat.terms().receiveOnly() && !(broadcast && urgencyOf(seat) != Urgency.NORMAL)) {
      seat.answer(new FloorMessage.Deny(FloorMessage.Deny.RECEIVE_ONLY));
    } else if (seat.mustWait() && urgencyOf(seat) == Urgency.NORMAL) {
      seat.answer(new FloorMessage.Deny(FloorMessage.Deny.RETRY_AFTER));
    } else if (holder != null && outranks(seat, holder)) {
      queue.remove(seat);
      cutIn(seat, holder);
    } else if (holder != null) {
      contend(seat, holder, implicit);
    } else if (!call.hasAudience()) {
      seat.answer(new FloorMessage.Deny(FloorMessage.Deny.ONLY_ONE_PARTICIPANT));
    } else {
      grant(seat);
    }
    return seat == talker;
  }

  /** An urgent talker does not wait out T3. */
  private void cutIn(Seat seat, Seat holder) {
    if (state == State.FLOOR_TAKEN && !holder.canBeSilenced() && overridden == null) {
      overridden = holder;
      overriddenSsrc = ssrc;
      overriddenT2.start(t2.remaining());
      stopTalkTimers();
    } else {
      revoke(FloorMessage.Revoke.PREEMPTED);
      endTalk();
    }
    grant(seat);
  }

  private Urgency urgencyOf(Seat seat) {
    return call.urgencyOf(seat.talker());
  }

  private boolean outranks(Seat one, Seat other) {
    return urgencyOf(one).outranks(urgencyOf(other));
  }

  /** The sort is stable, so a repeated request keeps its place. */
  private void sortQueue() {
    queue.sort(Comparator.comparing(this::urgencyOf).thenComparingInt(Seat::priority).reversed());
  }

  private void contend(Seat seat, Seat holder, boolean implicit) {
    boolean preempts =
        !outranks(holder, seat) && rules.preempts(seat.priority(), holder.priority());
    if (!preempts && !seat.terms().queueing()) {
      // It may have been waiting to pre-empt a talker whom another has pre-empted first.
      queue.remove(seat);
      if (!implicit) {
        seat.answer(new FloorMessage.Deny(FloorMessage.Deny.ANOTHER_HAS_PERMISSION));
      }
      return;
    }
    if (!queue.contains(seat)) {
      if (!preempts && queue.size() >= rules.queueSize() && urgencyOf(seat) == Urgency.NORMAL) {
        seat.answer(new FloorMessage.Deny(FloorMessage.Deny.QUEUE_FULL));
        return;
      }
      queue.add(seat);
    }
    sortQueue();
    if (seat.terms().queueing()) {
      tellPosition(seat);
    }
    if (preempts) {
      revoke(FloorMessage.Revoke.PREEMPTED);
    }
  }

  void release(Seat seat) {
    if (seat == talker) {
      free();
    } else {
      queue.remove(seat);
      tellState(seat);
    }
  }

  void left(Seat seat) {
    seats.remove(seat);
    queue.remove(seat);
    if (seat == talker) {
      free();
    } else if (seat == overridden) {
      forgetOverridden();
      announceTalker();
    }
  }

  void talkerSent() {
    t20.stop();
    t1.start(FloorTimers.T1);
    if (state == State.FLOOR_TAKEN && !t2.isRunning()) {
      t2.start(rules.maxTalk());
    }
  }

  void repeatGrant() {
    if (talker != null) {
      Duration left = t2.isRunning() ? t2.remaining() : rules.maxTalk();
      int seconds = (int) Math.min(left.plusMillis(999).toSeconds(), 0xFFFF);
      talker.answer(new FloorMessage.Granted(seconds, talker.priority(), OptionalInt.of(ssrc)));
    }
  }

  void tellState(Seat seat) {
    seat.tell(nextAnnouncement());
  }

  void tellPosition(Seat seat) {
    int place = queue.indexOf(seat);
    int position =
        place < 0
            ? FloorMessage.QueuePositionInfo.NOT_QUEUED
            : Math.min(place + 1, FloorMessage.QueuePositionInfo.NOT_QUEUED - 1);
    seat.answer(new FloorMessage.QueuePositionInfo(position, seat.priority()));
  }

  int indicator(Seat seat) {
    return FloorPacket.indicator(broadcast, seat.terms().queueing(), call.urgency())
        | (overridden != null ? FloorPacket.DUAL_FLOOR : 0)
        | (call.isTemporaryGroup() ? FloorPacket.TEMPORARY_GROUP : 0);
  }

  private void grant(Seat seat) {
    state = State.FLOOR_TAKEN;
    talker = seat;
    ssrc = random.nextInt();
    t4.stop();
    t7.stop();
    seat.permit();
    repeatGrant();
    announceTalker();
    if (seat.terms().local()) {
      t2.start(rules.maxTalk());
    } else {
      t1.start(FloorTimers.T1);
    }
    call.talkStarted(seat, ssrc);
  }

  /** At an operator's word. */
  public void revoke() {
    revoke(FloorMessage.Revoke.PREEMPTED);
  }

  private void revoke(int cause) {
    if (state == State.FLOOR_TAKEN && talker != null) {
      state = State.PENDING_FLOOR_REVOKE;
      t2.stop();
      t20.stop();
      t3.start(FloorTimers.T3);
      talker.revoke(cause);
    }
  }

  private void inactive() {
    t4.start(rules.hangTime());
    call.inactive();
  }

  private void endTalk() {
    Seat last = Objects.requireNonNull(talker);
    state = State.FLOOR_IDLE;
    talker = null;
    stopTalkTimers();
    last.forbid();
    call.talkEnded(last);
  }

  private void free() {
    endTalk();
    if (overridden != null && (queue.isEmpty() || !outranks(queue.get(0), overridden))) {
      resume(overridden);
    } else if (queue.isEmpty()) {
      t4.start(rules.hangTime());
      t7.start();
    } else {
      grant(queue.remove(0));
      t20.startAfterFirstSend();
    }
  }

  private void resume(Seat first) {
    announceIdle();
    state = State.FLOOR_TAKEN;
    talker = first;
    ssrc = overriddenSsrc;
    t2.start(overriddenT2.remaining());
    forgetOverridden();
    announceTalker();
    call.talkResumed(first, ssrc);
  }

  private void revokeOverridden() {
    Seat first = Objects.requireNonNull(overridden);
    forgetOverridden();
    first.revoke(FloorMessage.Revoke.TOO_LONG);
    announceTalker();
  }

  private void forgetOverridden() {
    overridden = null;
    overriddenT2.stop();
  }

  private void announceTalker() {
    FloorMessage taken = nextAnnouncement();
    for (Seat other : seats) {
      if (other != talker) {
        other.tell(taken);
      }
    }
  }

  private void announceIdle() {
    FloorMessage idle = nextAnnouncement();
    seats.forEach(seat -> seat.tell(idle));
  }

  /** Floor Taken and Floor Idle share one counter (8.2.3.10). */
  private FloorMessage nextAnnouncement() {
    sequence = (sequence + 1) & 0xFFFF;
    return talker == null
        ? new FloorMessage.Idle(sequence)
        : new FloorMessage.Taken(
            talker.talker(),
            !broadcast || call.urgency() != Urgency.NORMAL,
            sequence,
            OptionalInt.of(ssrc));
  }

  private void stopTalkTimers() {
    t1.stop();
    t2.stop();
    t3.stop();
    t20.stop();
  }
}
