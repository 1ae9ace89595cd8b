package iwf.core.radio;

import iwf.core.directory.FloorRules;
import iwf.core.directory.RadioSystem;
import iwf.core.floor.FloorTimers;
import iwf.core.floor.Loss;
import iwf.core.journal.Trace;
import iwf.core.media.Playout;
import iwf.core.media.RadioPort;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Plays the group's talks to one radio system, one after another: asks for the channel, holds the
 * speech until it is granted, drains it, and unkeys. Every key-up here has a timer that ends it.
 */
final class Transmitter {
  /** Talks that may wait behind the one on the air. */
  static final int MAX_WAITING = 8;

  /** The longest pause between two requests for one talk. The first ones are shorter. */
  static final Duration RETRY = Duration.ofSeconds(1);

  /** How long a tone waits for the channel. */
  static final Duration TONE_PATIENCE = Duration.ofSeconds(30);

  private static final Duration FIRST_RETRY = Duration.ofMillis(125);

  private final TalkContext context;
  private final RadioSystem system;
  private final RadioPort port;
  private final BooleanSupplier radioKeyed;
  private final List<Turn> line = new ArrayList<>();
  private final Agenda.Timer limit;
  private final Agenda.Timer retry;
  private @Nullable KeyUp keyUp;
  private boolean linkUp;
  private boolean stopped;

  Transmitter(TalkContext context, RadioSystem system, RadioPort port, BooleanSupplier radioKeyed) {
    this.context = context;
    this.system = system;
    this.port = port;
    this.radioKeyed = radioKeyed;
    this.limit = context.agenda().timer(this::overran);
    this.retry = context.agenda().timer(this::advance);
  }

  void hear(Talk talk) {
    dropIf(turn -> talk.speaker().outranks(turn.talk.speaker()), Loss.PREEMPTED);
    boolean urgent = talk.speaker().urgency() != Urgency.NORMAL;
    Turn turn =
        new Turn(
            talk,
            urgent ? FloorRules.HOLD_LIMIT : context.floorRules().maxHold(),
            urgent,
            played -> {});
    if (line.size() > (urgent ? 2 * MAX_WAITING : MAX_WAITING)) {
      report(turn, Loss.BACKLOG);
      return;
    }
    line.add(turn);
    advance();
  }

  /** A tone goes before less urgent talks, which then go on from where they were. */
  void sound(Talk tone, Consumer<Boolean> played) {
    if (stopped || !linkUp || line.size() > MAX_WAITING) {
      played.accept(false);
      return;
    }
    int place = 0;
    while (place < line.size() && !tone.speaker().outranks(line.get(place).talk.speaker())) {
      place++;
    }
    if (place == 0) {
      unkey();
    }
    line.add(place, new Turn(tone, TONE_PATIENCE, true, played));
    advance();
  }

  boolean hasSpeaker() {
    return line.stream().anyMatch(turn -> turn.talk.isSpeaking());
  }

  boolean hasWordsLeft() {
    return !line.isEmpty();
  }

  void linkChanged(boolean up) {
    linkUp = up;
    if (!up && keyUp != null) {
      obstruct(keyUp.turn, Loss.LINK_DOWN);
      unkey();
    }
    advance();
  }

  /** Unkeys now, and forgets what was waiting. */
  void abort(Loss why) {
    dropIf(turn -> true, why);
    retry.stop();
  }

  /** Refuses tones from now on. Nothing else keys a radio without a call. */
  void stop() {
    stopped = true;
  }

  /** Keys up for the next talk, if there is one and nothing stands in its way. */
  void advance() {
    if (keyUp != null) {
      return;
    }
    retry.stop();
    while (!line.isEmpty()) {
      Turn turn = line.get(0);
      if (turn.talk.isOver() && turn.played >= turn.talk.burst().length()) {
        remove(turn, true);
        continue;
      }
      if (!linkUp) {
        obstruct(turn, Loss.LINK_DOWN);
      } else if (radioKeyed.getAsBoolean() && !mayInterrupt(turn.talk)) {
        if (turn.heardWhole && holdLeft(turn).compareTo(Duration.ZERO) > 0) {
          retry.start(holdLeft(turn));
          return;
        }
        obstruct(turn, Loss.BUSY);
      } else if (holdLeft(turn).compareTo(Duration.ZERO) <= 0) {
        obstruct(turn, turn.delayedBy);
        if (!turn.talk.isOver()) {
          request(turn);
          return;
        }
      } else if (!turn.obstructed || !turn.talk.isOver()) {
        request(turn);
        return;
      }
      if (!turn.talk.isOver()) {
        retry.start(RETRY);
        return;
      }
      remove(turn, false);
    }
  }

  /** How much longer the first frame that has not been played may wait. */
  private Duration holdLeft(Turn turn) {
    return turn.patience.minus(turn.talk.age()).plus(VoiceFrame.DURATION.multipliedBy(turn.played));
  }

  private boolean mayInterrupt(Talk talk) {
    return talk.speaker().preemptive() && system.abilities().has(Abilities.Feature.ARBITRATION);
  }

  private void request(Turn turn) {
    Talk.Speaker speaker = turn.talk.speaker();
    Talker talker =
        Talker.of(context.directory().unitOf(system, speaker.id()))
            .withName(context.directory().nameOf(speaker.id()))
            .withPreemption(speaker.preemptive())
            .withUrgency(speaker.urgency());
    keyUp = new KeyUp(turn);
    limit.start(turn.obstructed ? context.floorRules().maxHold() : holdLeft(turn));
    trace(Trace.Step.REQUESTED);
    port.keyUp(talker, keyUp);
  }

  private void overran() {
    KeyUp current = Objects.requireNonNull(keyUp);
    if (current.playout == null) {
      current.refused(Transmission.Refusal.UNAVAILABLE);
    } else {
      report(current.turn, Loss.TOO_LONG);
      finishTurn(false);
    }
  }

  /** A playout also drains when its vocoder fails, short of the end. */
  private void finishTurn(boolean drained) {
    unkey();
    Turn turn = line.get(0);
    remove(turn, drained && turn.played >= turn.talk.burst().length());
    advance();
  }

  private void remove(Turn turn, boolean played) {
    line.remove(turn);
    turn.outcome.accept(played);
  }

  private void unkey() {
    KeyUp current = keyUp;
    if (current != null) {
      keyUp = null;
      limit.stop();
      if (current.playout != null) {
        current.turn.played = current.playout.stop();
      }
      port.unkey();
      trace(Trace.Step.RELEASED);
    }
  }

  private void dropIf(Predicate<Turn> doomed, Loss why) {
    for (Turn turn : line.stream().filter(doomed).toList()) {
      if (turn == line.get(0)) {
        unkey();
      }
      remove(turn, false);
      if (!turn.obstructed && turn.played < turn.talk.burst().length()) {
        report(turn, why);
      }
    }
  }

  /** The radios join this talk late, if it still goes on when the way is clear. */
  private void obstruct(Turn turn, Loss why) {
    if (!turn.obstructed) {
      turn.obstructed = true;
      report(turn, why);
    }
  }

  private void trace(Trace.Step step) {
    context.journal().trace().channel(system.name(), step);
  }

  private void report(Turn turn, Loss why) {
    context.journal().radiosNotReached(turn.talk.speaker().id(), system.name(), why);
  }

  /** One talk's place in the line. */
  private static final class Turn {
    private final Talk talk;

    /** How long a frame of it may wait. */
    private final Duration patience;

    /** It waits for a talking radio, where another would be joined late. */
    private final boolean heardWhole;

    private final Consumer<Boolean> outcome;
    private boolean obstructed;
    private int played;
    private Loss delayedBy = Loss.BACKLOG;
    private Duration pause = FIRST_RETRY;

    Turn(Talk talk, Duration patience, boolean heardWhole, Consumer<Boolean> outcome) {
      this.talk = talk;
      this.patience = patience;
      this.heardWhole = heardWhole;
      this.outcome = outcome;
      this.played = talk.entryPoint();
    }
  }

  /** One request for the channel. Answers to an earlier one are ignored. */
  private final class KeyUp implements Transmission.Events {
    private final Turn turn;
    private final int from;
    private @Nullable Playout playout;

    KeyUp(Turn turn) {
      this.turn = turn;
      this.from = turn.obstructed ? Math.max(turn.played, turn.talk.entryPoint()) : turn.played;
    }

    @Override
    public void granted() {
      if (keyUp == this && playout == null) {
        trace(Trace.Step.GRANTED);
        if (turn.played == 0 && turn.talk.isAired()) {
          context.journal().radiosReached(system.name(), turn.talk.age());
        }
        FloorRules rules = context.floorRules();
        limit.start(rules.maxTalk().plus(FloorTimers.T1).plus(FloorTimers.T3));
        playout = port.play(turn.talk.burst(), from, () -> finishTurn(true));
      }
    }

    /** Nothing is lost yet: the speaker has the floor, and believes that the radios hear. */
    @Override
    public void refused(Transmission.Refusal refusal) {
      if (keyUp == this) {
        trace(refusal == Transmission.Refusal.BUSY ? Trace.Step.BUSY : Trace.Step.UNAVAILABLE);
        turn.delayedBy = refusal == Transmission.Refusal.BUSY ? Loss.BUSY : Loss.NOT_GRANTED;
        unkey();
        retry.start(turn.pause);
        turn.pause = Collections.min(List.of(turn.pause.multipliedBy(2), RETRY));
      }
    }
  }
}
