package iwf.server.history;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Trace;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides, on the call's loop, which record each event of one group or private call belongs to. The
 * {@link Narrator} finds the words.
 */
public final class Tracer implements Trace {
  /** A chat call can last for weeks. Its record is continued in another after so many talks. */
  static final int TALKS_PER_RECORD = 200;

  private static final long RECORD_SPAN = TimeUnit.HOURS.toMicros(1);

  /** What follows a failure or an end within this time is still part of that call. */
  static final long AFTERMATH = TimeUnit.SECONDS.toMicros(1);

  /** How long after the end of a call its speech may still be waiting for a radio channel. */
  private static final long LAST_WORDS = TimeUnit.SECONDS.toMicros(15);

  private enum State {
    SETTING_UP,
    FAILED,
    RUNNING,
    ENDED
  }

  private final Records records;
  private final Narrator narrator;
  private final Kind kind;
  private final @Nullable McpttId target;
  private State state = State.ENDED;
  private @Nullable Dossier call;
  private @Nullable Dossier talkedIn;
  private volatile @Nullable String callId;
  private Urgency urgency = Urgency.NORMAL;
  private long touchedAt;
  private long startedAt;
  private int talks;
  private boolean talking;
  private boolean openedByLeg;

  Tracer(Records records, Kind kind, @Nullable McpttId target) {
    this.records = records;
    this.narrator = new Narrator(records, kind, target);
    this.kind = kind;
    this.target = target;
  }

  /** Of the call that an event now is part of, if any. */
  public @Nullable String currentId() {
    return isOver() ? null : callId;
  }

  /** Of the call that is running or being set up, or else of the last. Any thread may ask. */
  public @Nullable String callId() {
    return callId;
  }

  /** Whether an event now would be about another call than the last. */
  boolean isOver() {
    long quiet = records.now() - touchedAt;
    return switch (state) {
      case RUNNING -> false;
      case SETTING_UP -> !talking && quiet > Records.LONGEST_SETUP;
      case FAILED -> !talking && quiet > AFTERMATH;
      case ENDED -> quiet > AFTERMATH;
    };
  }

  public boolean isUrgent() {
    return urgency != Urgency.NORMAL;
  }

  boolean hasEnded() {
    return call != null && (state == State.ENDED || isOver());
  }

  /** Whether the call was set up for a talk that is about to start, and has waited so long. */
  public boolean wasSetUpFor(Duration held) {
    return state != State.RUNNING
        || (talks == 0
            && records.now() - startedAt <= TimeUnit.MICROSECONDS.convert(held) + AFTERMATH);
  }

  void open(@Nullable McpttId caller) {
    Dossier opened = records.open(kind);
    Urgency standing = urgency;
    call = opened;
    callId = CallIds.text(opened.id);
    state = State.SETTING_UP;
    talks = 0;
    write(
        (call, time) -> {
          call.between(narrator.party(caller), narrator.party(target));
          call.reach(standing);
          records.awaitSetup(call);
        });
  }

  /** For an event that begins a call, if none is under way. */
  private void ensureOpen(@Nullable McpttId caller) {
    if (state == State.ENDED || isOver()) {
      open(caller);
    }
  }

  private void write(Narrator.Entry entry) {
    write(call, entry);
  }

  private void write(@Nullable Dossier to, Narrator.Entry entry) {
    if (to != null) {
      long time = records.now();
      touchedAt = to.equals(call) ? time : touchedAt;
      records.scribe.note(() -> entry.write(to, time));
    }
  }

  /** For an event that is worth no record of its own. */
  private void writeIfRecent(Narrator.Entry entry) {
    if (!isOver()) {
      write(entry);
    }
  }

  @Override
  public void called(Dialog leg, McpttId caller, boolean fromFocus) {
    openedByLeg = state == State.ENDED || isOver() || (state == State.FAILED && !talking);
    if (openedByLeg) {
      open(caller);
    }
    write((call, time) -> records.legs.claim(leg, call, fromFocus ? null : narrator.party(caller)));
  }

  @Override
  public void turnedAway() {
    if (openedByLeg) {
      state = State.ENDED;
      touchedAt = 0;
    }
  }

  @Override
  public void calling(Dialog leg, McpttId caller, @Nullable McpttId invitee) {
    ensureOpen(caller);
    if (state == State.FAILED) {
      state = State.SETTING_UP;
    }
    write((call, time) -> records.legs.claim(leg, call, narrator.party(invitee)));
  }

  @Override
  public void dialled(String system) {
    write(narrator.dialled(system));
  }

  public void callStarted(McpttId caller) {
    ensureOpen(caller);
    state = State.RUNNING;
    startedAt = records.now();
    write(narrator.callStarted(caller));
  }

  public void callEnded(CallEnd why) {
    // A group's call that finds nobody to invite is first heard of here.
    if (isOver() || (state == State.ENDED && why == CallEnd.NOT_SET_UP && kind == Kind.GROUP)) {
      open(null);
    }
    state = State.ENDED;
    write(narrator.callEnded(why));
  }

  /** The call as a whole is refused. */
  public void failed(Refusal refusal) {
    fail("Not connected", "", refusal);
  }

  private void fail(String label, String lead, Refusal refusal) {
    if (state == State.SETTING_UP) {
      state = State.FAILED;
    }
    write(narrator.failed(label, lead, refusal));
  }

  public void invitationFailed(McpttId invitee, Refusal refusal) {
    if (isOver()) {
      open(null);
    }
    if (invitee.equals(target)) {
      fail(
          "The MCPTT system could not be called",
          "The MCPTT system could not be called. ",
          refusal);
      return;
    }
    write(narrator.invitationFailed(invitee, refusal));
  }

  public void talkStarted(@Nullable McpttId talker, @Nullable String system, Duration held) {
    ensureOpen(talker);
    continueIfLong();
    talking = true;
    talkedIn = call;
    boolean first = talks++ == 0;
    boolean alone = state != State.RUNNING && kind == Kind.GROUP;
    if (alone) {
      state = State.FAILED;
    }
    write(narrator.talkStarted(talker, system, held, first, alone));
  }

  private void continueIfLong() {
    Dossier full = call;
    if (full != null
        && state == State.RUNNING
        && !talking
        && (talks >= TALKS_PER_RECORD || records.now() - full.id > RECORD_SPAN)) {
      open(null);
      state = State.RUNNING;
      write(
          (next, time) -> {
            full.continueIn(next, time);
            records.settled(next);
          });
    }
  }

  public void talkEnded(@Nullable McpttId talker, @Nullable String system, Duration length) {
    talking = false;
    write(talkedIn, narrator.talkEnded(talker, system, length));
  }

  @Override
  public void framesLost(@Nullable McpttId talker, @Nullable String system, int frames) {
    write(talkedIn, narrator.framesLost(talker, system, frames));
  }

  public void radioNotHeard(McpttId talker, String system, Loss loss) {
    if (isOver()) {
      open(talker);
      state = State.FAILED;
      write(
          (call, time) -> {
            call.fail(time, Reasons.of(loss));
            records.settled(call);
          });
    }
    write(narrator.radioNotHeard(talker, system, loss));
  }

  public void radiosNotReached(@Nullable McpttId talker, String system, Loss loss) {
    // An alert tone, or encrypted speech, takes no floor and so has no call.
    boolean apart = talkedIn == null || (isOver() && records.now() - touchedAt > LAST_WORDS);
    write(
        apart ? records.open(kind) : talkedIn,
        narrator.radiosNotReached(talker, system, loss, apart));
  }

  @Override
  public void channel(String system, Step step) {
    // Radios may still be hearing the last words of a call that has ended. A tone has no call.
    write(
        isOver() && records.now() - touchedAt > LAST_WORDS ? null : talkedIn,
        narrator.channel(system, step));
  }

  public void terminatorLost(String system) {
    radioTrouble(
        system,
        "No unkey",
        "The speech stopped with no terminator: the radio faded, or packets were lost.");
  }

  public void clash(String system) {
    radioTrouble(
        system, "Clash", "A radio talked on its own system while somebody else had the floor.");
  }

  private void radioTrouble(String system, String label, String why) {
    writeIfRecent(
        (call, time) -> call.arrow(time, Layer.RADIO, system, CallRecord.GATEWAY, label, why));
  }

  public void condition(Urgency now, @Nullable McpttId by) {
    urgency = now;
    writeIfRecent(narrator.condition(now, by));
  }

  public void urgencyRefused(McpttId user, Urgency asked, Refusal refusal) {
    writeIfRecent(narrator.urgencyRefused(user, asked, refusal));
  }

  public void absent(List<McpttId> members) {
    writeIfRecent(narrator.absent(members));
  }

  public void forwarded(McpttId by, McpttId to) {
    write(narrator.forwarded(by, to));
  }
}
