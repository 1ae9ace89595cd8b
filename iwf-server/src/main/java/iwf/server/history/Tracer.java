package iwf.server.history;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Trace;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes records of what one group, or one private call, reports. On the call's loop it only decides
 * which record an event belongs to. The words are found on the {@link Scribe}'s thread.
 */
public final class Tracer implements Trace {
  /** A chat call can last for weeks. Its record is continued in another after so many talks. */
  static final int TALKS_PER_RECORD = 200;

  private static final long RECORD_SPAN = TimeUnit.HOURS.toMicros(1);

  /** What follows a failure or an end within this time is still part of that call. */
  private static final long AFTERMATH = TimeUnit.SECONDS.toMicros(1);

  /** How long after the end of a call its speech may still be waiting for a radio channel. */
  private static final long LAST_WORDS = TimeUnit.SECONDS.toMicros(15);

  private static final int MAX_NAMED = 20;

  private enum State {
    SETTING_UP,
    FAILED,
    RUNNING,
    ENDED
  }

  private interface Entry {
    void write(Dossier call, long time);
  }

  private final Records records;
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
          call.between(party(caller), party(target));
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

  private void write(Entry entry) {
    write(call, entry);
  }

  private void write(@Nullable Dossier to, Entry entry) {
    if (to != null) {
      long time = records.now();
      touchedAt = to.equals(call) ? time : touchedAt;
      records.scribe.note(() -> entry.write(to, time));
    }
  }

  /** For an event that is worth no record of its own. */
  private void writeIfRecent(Entry entry) {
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
    write((call, time) -> records.legs.claim(leg, call, fromFocus ? null : party(caller)));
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
    write((call, time) -> records.legs.claim(leg, call, party(invitee)));
  }

  @Override
  public void dialled(String system) {
    write(
        (call, time) -> {
          call.mention(system);
          call.arrow(time, Layer.RADIO, system, CallRecord.GATEWAY, "Dials " + party(target), null);
        });
  }

  public void callStarted(McpttId caller) {
    ensureOpen(caller);
    state = State.RUNNING;
    startedAt = records.now();
    write(
        (call, time) -> {
          call.between(party(caller), null);
          call.start();
          records.settled(call);
          call.note(time, "Call started by " + party(caller), null);
        });
  }

  public void callEnded(CallEnd why) {
    // A group's call that finds nobody to invite is first heard of here.
    if (isOver() || (state == State.ENDED && why == CallEnd.NOT_SET_UP && kind == Kind.GROUP)) {
      open(null);
    }
    state = State.ENDED;
    write(
        (call, time) -> {
          call.end(time, Reasons.of(why));
          records.settled(call);
          call.note(time, "Call ended", Reasons.of(why));
        });
  }

  /** The call as a whole is refused. */
  public void failed(Refusal refusal) {
    fail("Not connected", "", refusal);
  }

  private void fail(String label, String lead, Refusal refusal) {
    if (state == State.SETTING_UP) {
      state = State.FAILED;
    }
    write(
        (call, time) -> {
          call.fail(time, lead + Reasons.of(refusal));
          records.settled(call);
          call.note(time, label, Reasons.of(refusal));
        });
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
    write(
        (call, time) -> {
          Party member = records.party(invitee);
          String words = member + " could not be called. " + Reasons.of(refusal);
          call.mention(member);
          call.involved.add(member.id());
          call.countLoss(Reasons.of(refusal));
          call.note(time, "Could not call " + member, Reasons.of(refusal));
          if (call.unreached.size() < MAX_NAMED) {
            call.unreached.put(member, words);
          }
          call.recent().filter(Dossier.Talk::isAired).forEach(talk -> talk.lose(words));
        });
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
    write(
        (call, time) -> {
          Party who = party(talker);
          long pressed = time - TimeUnit.MICROSECONDS.convert(held);
          Dossier.Talk talk = call.talk(pressed, who, side(system), held);
          if (system != null) {
            call.arrow(
                pressed, Layer.RADIO, system, CallRecord.GATEWAY, name(who) + " keys up", null);
          }
          call.note(time, name(who) + " has the floor, after " + held.toMillis() + " ms", null);
          call.unreached.values().forEach(talk::lose);
          if (alone) {
            String why = "There was no call with the MCPTT system.";
            talk.lose("Only radios heard it. " + why);
            call.countLoss(why);
            if (call.isBeingSetUp()) {
              call.fail(time, why);
            }
          }
          if (first) {
            noteOutsiders(call, time);
          }
        });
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

  /** It is no fault, and yet the commonest reason why a member heard nothing. */
  private void noteOutsiders(Dossier call, long time) {
    if (kind != Kind.GROUP || target == null) {
      return;
    }
    List<Party> outside =
        records
            .phonesOf(target)
            .filter(member -> !call.involved.contains(member.toString()))
            .map(records::party)
            .toList();
    if (!outside.isEmpty()) {
      List<Party> named = outside.subList(0, Math.min(outside.size(), MAX_NAMED));
      named.forEach(call::mention);
      call.note(
          time,
          "Not in the call: "
              + named.stream().map(Party::toString).collect(Collectors.joining(", "))
              + (outside.size() > MAX_NAMED
                  ? " and " + (outside.size() - MAX_NAMED) + " more"
                  : ""),
          "They were not affiliated to the group, or had not joined its call.");
    }
  }

  public void talkEnded(@Nullable McpttId talker, @Nullable String system, Duration length) {
    talking = false;
    write(
        talkedIn,
        (call, time) -> {
          Party who = party(talker);
          String why =
              length.isZero()
                  ? "No speech reached the gateway. Check firewalls and NAT on the way."
                  : null;
          latest(call, who, system)
              .filter(Dossier.Talk::isOn)
              .ifPresent(
                  talk -> {
                    talk.end(time, length);
                    if (why != null) {
                      talk.lose(why);
                      call.countLoss(why);
                    }
                  });
          String label = name(who) + " stops, after " + length.toMillis() + " ms of speech";
          if (system == null) {
            call.note(time, label, why);
          } else {
            call.arrow(time, Layer.RADIO, system, CallRecord.GATEWAY, label, why);
          }
        });
  }

  @Override
  public void framesLost(@Nullable McpttId talker, @Nullable String system, int frames) {
    write(
        talkedIn,
        (call, time) -> {
          String why =
              VoiceFrame.DURATION.multipliedBy(frames).toMillis()
                  + " ms of speech were lost on the way to the gateway.";
          latest(call, party(talker), system).ifPresent(talk -> talk.lose(why));
          call.countLoss("lost on the way");
          call.note(time, "Gaps in the speech of " + name(party(talker)), why);
        });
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
    write(
        (call, time) -> {
          Party who = records.party(talker);
          boolean stops =
              loss == Loss.PREEMPTED
                  || loss == Loss.TOO_LONG
                  || loss == Loss.REVOKED
                  || loss == Loss.CALL_ENDED;
          Optional<Dossier.Talk> aired =
              latest(call, who, system)
                  .filter(
                      talk ->
                          !talk.cut && (talk.isOn() || (stops && time - talk.endedAt < AFTERMATH)));
          Dossier.Talk talk = aired.orElseGet(() -> call.talk(time, who, system, null));
          talk.cut = true;
          talk.lose((aired.isPresent() ? "Cut off. " : "Not heard. ") + Reasons.of(loss));
          call.between(who, null);
          if (loss == Loss.NO_CALL) {
            noteOutsiders(call, time);
          }
          call.countLoss(Reasons.of(loss));
          call.arrow(
              time,
              Layer.RADIO,
              system,
              CallRecord.GATEWAY,
              who + (aired.isPresent() ? " is cut off" : " is not heard"),
              Reasons.of(loss));
        });
  }

  public void radiosNotReached(@Nullable McpttId talker, String system, Loss loss) {
    // An alert tone, or encrypted speech, takes no floor and so has no call.
    boolean apart = talkedIn == null || (isOver() && records.now() - touchedAt > LAST_WORDS);
    write(
        apart ? records.open(kind) : talkedIn,
        (call, time) -> {
          if (apart) {
            call.between(party(talker), party(target));
            call.fail(time, Reasons.of(loss));
          }
          Party who = party(talker);
          call.recent()
              .filter(talk -> talk.isAired() && Objects.equals(talk.talker, who))
              .findFirst()
              .ifPresent(
                  talk ->
                      talk.lose(
                          "Radios on "
                              + system
                              + " missed some or all of it. "
                              + Reasons.of(loss)));
          call.mention(system);
          call.countLoss(Reasons.of(loss));
          call.arrow(
              time,
              Layer.RADIO,
              CallRecord.GATEWAY,
              system,
              "Radios do not hear " + name(who),
              Reasons.of(loss));
        });
  }

  @Override
  public void channel(String system, Step step) {
    // Radios may still be hearing the last words of a call that has ended. A tone has no call.
    write(
        isOver() && records.now() - touchedAt > LAST_WORDS ? null : talkedIn,
        (call, time) -> {
          String us = CallRecord.GATEWAY;
          call.mention(system);
          switch (step) {
            case REQUESTED -> call.arrow(time, Layer.RADIO, us, system, "Key up", null);
            case GRANTED -> call.arrow(time, Layer.RADIO, system, us, "Channel granted", null);
            case BUSY ->
                call.arrow(
                    time, Layer.RADIO, system, us, "Channel refused", "The channel was busy.");
            case UNAVAILABLE ->
                call.arrow(
                    time,
                    Layer.RADIO,
                    system,
                    us,
                    "Channel refused",
                    "The radio system refused, or did not answer.");
            case RELEASED -> call.arrow(time, Layer.RADIO, us, system, "Unkey", null);
          }
        });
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
    writeIfRecent(
        (call, time) -> {
          call.reach(now);
          call.mention(party(by));
          call.note(
              time,
              (now == Urgency.NORMAL ? "Back to normal" : words(now))
                  + (by == null ? "" : ", by " + party(by)),
              null);
        });
  }

  public void urgencyRefused(McpttId user, Urgency asked, Refusal refusal) {
    writeIfRecent(
        (call, time) -> {
          call.mention(party(user));
          call.countLoss(Reasons.of(refusal));
          call.note(
              time,
              (asked == Urgency.NORMAL ? "Cancellation" : words(asked))
                  + " by "
                  + party(user)
                  + " is refused",
              Reasons.of(refusal));
        });
  }

  public void absent(List<McpttId> members) {
    writeIfRecent(
        (call, time) ->
            members.stream()
                .limit(MAX_NAMED)
                .map(records::party)
                .forEach(
                    member -> {
                      call.mention(member);
                      call.note(time, member + " did not acknowledge the call", null);
                    }));
  }

  public void forwarded(McpttId by, McpttId to) {
    write(
        (call, time) -> {
          call.mention(party(to));
          call.note(time, "Forwarded by " + party(by) + " to " + party(to), null);
        });
  }

  private static Optional<Dossier.Talk> latest(
      Dossier call, @Nullable Party talker, @Nullable String system) {
    return call.recent()
        .filter(
            talk ->
                talk.isAired()
                    && talk.side.equals(side(system))
                    && Objects.equals(talk.talker, talker))
        .findFirst();
  }

  private @Nullable Party party(@Nullable McpttId id) {
    return id == null ? null : records.party(id);
  }

  private static String name(@Nullable Party talker) {
    return talker == null ? "An unnamed user" : talker.toString();
  }

  private static String side(@Nullable String system) {
    return system == null ? CallRecord.MCPTT : system;
  }

  private static String words(Urgency urgency) {
    return urgency == Urgency.EMERGENCY ? "Emergency" : "Imminent peril";
  }
}
