package iwf.core.talk;

import iwf.core.floor.FloorTimers;
import iwf.core.journal.Journal;
import iwf.core.media.Burst;
import iwf.core.media.VoicePort;
import iwf.core.time.Agenda;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one MCPTT leg is saying, including the last packets that trail the floor's release. */
public final class Speaking {
  private final Agenda agenda;
  private final Journal journal;
  private final VoicePort port;
  private final Agenda.Timer tail;
  private @Nullable Burst burst;
  private @Nullable Talk talk;
  private long startedAt;

  public Speaking(Agenda agenda, Journal journal, VoicePort port) {
    this.agenda = agenda;
    this.journal = journal;
    this.port = port;
    this.tail = agenda.timer(this::cut);
  }

  /** Starts to keep speech whose speaker is not known yet. */
  public void begin() {
    cut();
    startedAt = agenda.now();
    burst = port.capture();
  }

  /** Whether speech is being kept that has no speaker yet. */
  public boolean isUnnamed() {
    return burst != null && talk == null;
  }

  /** Gives the speech that has begun to this speaker; or begins it now. */
  public Talk name(Talk.Speaker speaker) {
    if (!isUnnamed()) {
      begin();
    }
    talk = new Talk(agenda, journal, speaker, Objects.requireNonNull(burst), startedAt, null);
    return talk;
  }

  /** The talk that has the floor, if this leg has one. */
  public @Nullable Talk current() {
    return talk != null && talk.isSpeaking() ? talk : null;
  }

  /** The floor is free; the talk ends once its last packets have had time to come. */
  public void finish() {
    if (talk != null && talk.isSpeaking()) {
      talk.trail();
      tail.start(FloorTimers.TAIL);
    }
  }

  /** Ends the talk now. */
  public void cut() {
    tail.stop();
    if (talk != null) {
      talk.end();
    } else if (burst != null) {
      burst.end();
    }
    talk = null;
    burst = null;
  }
}
