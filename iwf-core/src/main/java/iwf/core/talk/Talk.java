package iwf.core.talk;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.journal.Journal;
import iwf.core.media.Burst;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One transmission, from whichever side: who talks, their speech, and who still has to hear it. */
public final class Talk {
  /** The radio leg that a talk came from. It is called after the current event. */
  public interface Owner {
    /** The talk is over, and MCPTT has heard all of it. */
    void spent();

    /** The talk, or the rest of it, will not be passed on. */
    void lost(Loss why);
  }

  /**
   * Who talks.
   *
   * @param id null if the MCPTT system keeps it private
   * @param system the radio system that they are on; null for MCPTT
   * @param channel which of the call's radio legs they are on
   * @param urgency their own, which need not be the call's
   */
  public record Speaker(
      @Nullable McpttId id,
      @Nullable String system,
      @Nullable String channel,
      int priority,
      boolean preemptive,
      Urgency urgency) {
    public Speaker on(String other) {
      return new Speaker(id, system, other, priority, preemptive, urgency);
    }

    Speaker at(Urgency higher) {
      return new Speaker(
          id, system, channel, priority, preemptive || higher != Urgency.NORMAL, higher);
    }

    /** Whether this one may cut the other off. */
    public boolean outranks(Speaker other) {
      return urgency == other.urgency
          ? preemptive && priority > other.priority
          : urgency.outranks(other.urgency);
    }
  }

  /** A listener who comes no later than this hears the talk from its first word. */
  public static final Duration CATCH_UP = Duration.ofSeconds(2);

  private final Agenda agenda;
  private final Journal journal;
  private final Speaker speaker;
  private final Burst burst;
  private final long startedAt;
  private @Nullable Owner owner;
  private @Nullable Runnable whenOver;
  private long airedAt;
  private boolean aired;
  private boolean trailing;
  private boolean over;
  private int holds;

  /**
   * Makes one that is not yet on the air.
   *
   * @param startedAt when the speaker keyed up
   */
  public Talk(
      Agenda agenda,
      Journal journal,
      Speaker speaker,
      Burst burst,
      long startedAt,
      @Nullable Owner owner) {
    this.agenda = agenda;
    this.journal = journal;
    this.speaker = speaker;
    this.burst = burst;
    this.startedAt = startedAt;
    this.owner = owner;
  }

  /** A sound of the gateway's own. It is whole from the start, and takes no floor. */
  public static Talk tone(TalkContext context, Speaker speaker, Burst burst) {
    Talk tone =
        new Talk(context.agenda(), context.journal(), speaker, burst, context.agenda().now(), null);
    tone.airedAt = tone.startedAt;
    tone.over = true;
    return tone;
  }

  public Speaker speaker() {
    return speaker;
  }

  public Burst burst() {
    return burst;
  }

  public boolean isAired() {
    return aired;
  }

  /** Whether the speaker has stopped, or has been stopped. Listeners may still be behind. */
  public boolean isOver() {
    return over;
  }

  /** Whether the speaker still has the button down. */
  public boolean isSpeaking() {
    return !trailing && !over;
  }

  /** The speaker has let go, but their last packets may still come. */
  void trail() {
    trailing = true;
  }

  /** How long it has had the floor. */
  public Duration age() {
    return agenda.since(airedAt);
  }

  /** Where a listener who arrives now starts. */
  public int entryPoint() {
    return age().compareTo(CATCH_UP) <= 0 ? 0 : burst.length();
  }

  /** A seat for the length of a radio's talk. It never queues: its own system has let it talk. */
  public Seat seatAt(FloorServer server, boolean mayTalk) {
    return server.seat(
        new Seat.Terms(
            Objects.requireNonNull(speaker.id()), speaker.priority(), false, !mayTalk, true),
        packet -> {
          if (packet.message() instanceof FloorMessage.Deny deny) {
            lose(deny.loss());
          } else if (packet.message() instanceof FloorMessage.Revoke revoke) {
            lose(revoke.loss());
          }
        });
  }

  /** The talk has the floor. */
  public void air() {
    aired = true;
    airedAt = agenda.now();
    journal.talkStarted(speaker.id(), speaker.system(), agenda.since(startedAt));
    journal.speech(speaker.id(), speaker.system(), burst);
    if (over) {
      reportEnd();
    }
  }

  /** Runs a task when the speaker stops, or now if they have. It replaces any other. */
  public void whenOver(Runnable task) {
    whenOver = task;
    if (over) {
      task.run();
    }
  }

  /** The speaker has stopped. */
  public void end() {
    if (!over) {
      over = true;
      burst.end();
      if (whenOver != null) {
        whenOver.run();
      }
      if (aired) {
        reportEnd();
      }
    }
  }

  /** The speaker is refused or cut off. */
  public void lose(Loss why) {
    Owner told = owner;
    owner = null;
    end();
    if (told != null) {
      agenda.soon(() -> told.lost(why));
    }
  }

  /** Keeps the floor for a listener who has yet to hear the end, until {@link #letGo}. */
  public void hold() {
    holds++;
  }

  public void letGo() {
    holds--;
    checkSpent();
  }

  private void reportEnd() {
    journal.talkEnded(
        speaker.id(), speaker.system(), VoiceFrame.DURATION.multipliedBy(burst.length()));
    if (burst.lost() > 0) {
      journal.trace().framesLost(speaker.id(), speaker.system(), burst.lost());
    }
    checkSpent();
  }

  /** Later, since listeners take their holds just after the talk goes on the air. */
  private void checkSpent() {
    if (owner != null && aired && over) {
      agenda.soon(
          () -> {
            Owner told = owner;
            if (told != null && holds == 0) {
              owner = null;
              told.spent();
            }
          });
    }
  }
}
