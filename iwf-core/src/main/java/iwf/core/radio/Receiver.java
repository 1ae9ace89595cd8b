package iwf.core.radio;

import iwf.core.directory.FloorRules;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.core.floor.Loss;
import iwf.core.media.Burst;
import iwf.core.media.RadioPort;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes whole transmissions of what a radio system reports, and gets each of them the floor in
 * turn. Speech is kept from key-up, since a radio does not wait for a grant.
 */
final class Receiver {
  /** Longer than any bundling or fade that is worth bridging; short enough to free the floor. */
  static final Duration SILENCE = Duration.ofMillis(500);

  /** A trunked system announces a talker well before the first frame. */
  static final Duration FIRST_FRAME = Duration.ofMillis(900);

  /** P25 may name the talker only in the link control, which takes a 360 ms superframe. */
  static final Duration IDENTIFICATION = Duration.ofMillis(400);

  /** People answer before the other has let go. Asking at once would lose all that they say. */
  static final Duration OVERLAP = Duration.ofSeconds(1);

  private static final Duration OVERLAP_STEP = Duration.ofMillis(20);

  /** Transmissions that may wait behind the one that has the floor. */
  static final int MAX_WAITING = 8;

  private final TalkContext context;
  private final RadioSystem system;
  private final String channel;
  private final RadioPort port;
  private final Arbiter arbiter;
  private final Runnable channelCleared;
  private final BooleanSupplier otherTalks;
  private final Agenda.Timer silence;
  private final Agenda.Timer overlap;

  /** Not yet spent or lost. Only the first has asked for the floor. */
  private final Deque<Reception> line = new ArrayDeque<>();

  /** What is coming in now, whether or not it is being heard. */
  private @Nullable Reception keyed;

  /** Who voice that resumes after a fade belongs to. */
  private Talker faded = Talker.UNKNOWN;

  Receiver(
      TalkContext context,
      RadioSystem system,
      String channel,
      RadioPort port,
      Arbiter arbiter,
      BooleanSupplier otherTalks,
      Runnable channelCleared) {
    this.otherTalks = otherTalks;
    this.overlap = context.agenda().timer(this::askForFloor);
    this.context = context;
    this.system = system;
    this.channel = channel;
    this.port = port;
    this.arbiter = arbiter;
    this.channelCleared = channelCleared;
    this.silence = context.agenda().timer(this::fade);
  }

  boolean isKeyed() {
    return keyed != null;
  }

  /** Whether a radio is talking, or its words have yet to be passed on. */
  boolean isBusy() {
    return keyed != null || !line.isEmpty();
  }

  boolean hasWordsLeft() {
    return !line.isEmpty();
  }

  void keyedUp(Talker talker) {
    if (keyed == null
        || (talker.isKnown() && keyed.talker.isKnown() && talker.unit() != keyed.talker.unit())) {
      finish();
      open(talker);
    } else if (keyed.done && talker.urgency().outranks(keyed.talker.urgency())) {
      // It lost as an ordinary talker, and may now win.
      Talker urgent = talker.isKnown() ? talker : keyed.talker.withUrgency(talker.urgency());
      finish();
      open(urgent);
    } else {
      keyed.learn(talker);
    }
    Objects.requireNonNull(keyed).goesBy(talker.name());
  }

  void voiceArrived() {
    if (keyed == null) {
      open(faded);
    }
    silence.start(SILENCE);
  }

  void unkeyed() {
    faded = Talker.UNKNOWN;
    if (keyed != null) {
      finish();
      channelCleared.run();
    }
  }

  /** Throws away all that has not been heard. */
  void abort(Loss why) {
    List<Reception> all = List.copyOf(line);
    line.clear();
    all.forEach(reception -> reception.lost(why));
    finish();
  }

  private void fade() {
    Talker talker = Objects.requireNonNull(keyed).talker;
    context.journal().terminatorLost(system.name());
    unkeyed();
    faded = talker;
  }

  private void open(Talker talker) {
    Reception reception = new Reception(talker);
    keyed = reception;
    silence.start(FIRST_FRAME);
    if (talker.urgency() != Urgency.NORMAL) {
      makeWayFor(talker);
    }
    if (line.size() > MAX_WAITING) {
      reception.lost(Loss.BACKLOG);
      return;
    }
    line.add(reception);
    reception.hold.start(
        talker.urgency() == Urgency.NORMAL
            ? context.floorRules().maxHold()
            : FloorRules.HOLD_LIMIT);
    if (talker.isKnown() || !system.abilities().has(Abilities.Feature.TALKER_ID)) {
      reception.settle();
    } else {
      reception.identification.start(IDENTIFICATION);
    }
  }

  /** Others' words that still wait for the floor must not keep an urgent talker waiting too. */
  private void makeWayFor(Talker urgent) {
    List<Reception> waiting = line.stream().filter(other -> other.yieldsTo(urgent)).toList();
    line.removeAll(waiting);
    waiting.forEach(other -> other.lost(Loss.PREEMPTED));
  }

  private void finish() {
    Reception last = keyed;
    keyed = null;
    silence.stop();
    if (last != null) {
      last.unkeyed();
    }
  }

  private void askForFloor() {
    Reception first = line.peek();
    overlap.stop();
    if (first == null || first.talk == null || first.asked) {
      return;
    }
    if (otherTalks.getAsBoolean()
        && !first.talk.speaker().preemptive()
        && context.agenda().since(first.keyedAt).compareTo(OVERLAP) < 0) {
      overlap.start(OVERLAP_STEP);
    } else {
      first.asked = true;
      arbiter.request(first.talk);
    }
  }

  /** One press of one radio's button. */
  private final class Reception implements Talk.Owner {
    private final long keyedAt = context.agenda().now();
    private final Burst burst = port.capture();
    private final Agenda.Timer identification = context.agenda().timer(this::settle);
    private final Agenda.Timer hold = context.agenda().timer(this::heldTooLong);
    private Talker talker;
    private @Nullable Talk talk;
    private Urgency declared = Urgency.NORMAL;
    private String name = "";
    private boolean asked;
    private boolean done;

    Reception(Talker talker) {
      this.talker = talker;
    }

    boolean yieldsTo(Talker urgent) {
      return (talk == null || !talk.isAired())
          && talker.unit() != urgent.unit()
          && urgent.urgency().outranks(talker.urgency());
    }

    /** More is known of the same talker: their unit, or their urgency. */
    void learn(Talker more) {
      Urgency highest =
          more.urgency().outranks(talker.urgency()) ? more.urgency() : talker.urgency();
      if (!talker.isKnown() && more.isKnown()) {
        talker = more.withUrgency(highest);
        declared = Urgency.NORMAL;
        settle();
      } else if (highest != talker.urgency()) {
        talker = talker.withUrgency(highest);
      }
      if (!identification.isRunning()) {
        declare();
      }
    }

    void goesBy(String sent) {
      if (!sent.isEmpty() && !sent.equals(name)) {
        name = sent;
        context
            .journal()
            .talkerNamed(context.directory().identityOf(system, talker), system.name(), sent);
      }
    }

    /** Whatever becomes of the speech, its urgency is passed on. */
    private void declare() {
      if (talker.urgency().outranks(declared)) {
        declared = talker.urgency();
        arbiter.declared(context.directory().identityOf(system, talker), declared);
      }
    }

    /** Fixes who is talking, which the request for the floor has to say. */
    void settle() {
      identification.stop();
      declare();
      if (talk != null || done) {
        return;
      }
      McpttId id = context.directory().identityOf(system, talker);
      FloorRules rules = context.floorRules();
      int priority = context.directory().priorityOf(id).orElse(rules.radioPriority());
      if (talker.isPreemptive()) {
        priority = Math.max(priority, rules.preemptPriority());
      }
      Talk.Speaker speaker = context.speaker(id, system.name(), priority).on(channel);
      talk = new Talk(context.agenda(), context.journal(), speaker, burst, keyedAt, this);
      askForFloor();
    }

    void unkeyed() {
      if (burst.length() == 0) {
        spent();
        return;
      }
      settle();
      if (talk != null) {
        talk.end();
      }
    }

    private void heldTooLong() {
      if (talk == null || !talk.isAired()) {
        lost(Loss.NOT_GRANTED);
      }
    }

    /** The rest is dropped until the radio unkeys: half a sentence can mislead. */
    @Override
    public void lost(Loss why) {
      if (!done) {
        McpttId id = context.directory().identityOf(system, talker);
        context.journal().radioNotHeard(id, system.name(), why);
        if (keyed == this) {
          port.notHeard();
        }
        spent();
      }
    }

    @Override
    public void spent() {
      if (done) {
        return;
      }
      done = true;
      declare();
      identification.stop();
      hold.stop();
      line.remove(this);
      if (talk == null) {
        burst.end();
      } else {
        talk.end();
        if (asked) {
          arbiter.release(talk);
        }
      }
      askForFloor();
    }
  }
}
