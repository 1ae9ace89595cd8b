package iwf.server.history;

import iwf.lmr.api.Urgency;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Outcome;
import iwf.server.history.CallRecord.Party;
import iwf.server.history.CallRecord.Summary;
import iwf.server.history.CallRecord.Transmission;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call's record while it can still change. Any thread may make one and read its id; all else is
 * the {@link Scribe}'s. Times are microseconds since 1970.
 */
final class Dossier {
  static final int MAX_EVENTS = 10_000;
  static final int MAX_SIGNALLING_OCTETS = 4 << 20;
  static final int MAX_SPEECH_OCTETS = 16 << 20;
  private static final int MAX_WORDS = 4000;
  private static final int MAX_LOSSES_EACH = 10;

  /** Transmissions that news may still come of. */
  private static final int RECENT = 16;

  /** One press of a button. */
  final class Talk {
    final @Nullable Party talker;
    final String side;
    private final int number = transmissions++;
    private final long started;
    private final @Nullable Duration waited;
    private final Set<String> lost = new LinkedHashSet<>();
    private @Nullable Duration length;
    long endedAt;
    boolean cut;

    private Talk(long started, @Nullable Party talker, String side, @Nullable Duration waited) {
      this.started = started;
      this.talker = talker;
      this.side = side;
      this.waited = waited;
    }

    boolean isAired() {
      return waited != null;
    }

    boolean isOn() {
      return isAired() && length == null;
    }

    void end(long time, Duration speech) {
      endedAt = time;
      length = speech;
      changed();
    }

    void lose(String words) {
      if (lost.size() < MAX_LOSSES_EACH && lost.add(words)) {
        changed();
      }
    }

    private void changed() {
      unwritten.put(
          number,
          new Transmission(CallIds.time(started), talker, side, waited, length, List.copyOf(lost)));
      writer.changed(Dossier.this);
    }
  }

  final long id;
  final Kind kind;

  /** Members who could not be called and have not joined since, with the reason. */
  final Map<Party, String> unreached = new LinkedHashMap<>();

  /** Everybody who has had a leg, or has been invited to one. */
  final Set<String> involved = new HashSet<>();

  private final HistoryWriter writer;
  private final Set<String> words = new LinkedHashSet<>();
  private final Deque<Talk> recent = new ArrayDeque<>(2);
  private final Map<Integer, Transmission> unwritten = new HashMap<>();
  private long began;
  private @Nullable Party caller;
  private @Nullable Party target;
  private @Nullable Dossier sequel;
  private Outcome outcome = Outcome.IN_PROGRESS;
  private @Nullable String reason;
  private Urgency urgency = Urgency.NORMAL;
  private boolean started;
  private long ended;
  private int transmissions;
  private int losses;
  private int events;
  private int signallingOctets;
  private int speechOctets;

  Dossier(long id, Kind kind, HistoryWriter writer) {
    this.id = id;
    this.kind = kind;
    this.writer = writer;
    this.began = id;
  }

  /** The record that the call's legs now write to. */
  Dossier latest() {
    Dossier last = this;
    while (last.sequel != null) {
      last = last.sequel;
    }
    return last;
  }

  /** Names those of the two ends that have no name yet. */
  void between(@Nullable Party from, @Nullable Party to) {
    caller = caller == null ? from : caller;
    target = target == null ? to : target;
    mention(from);
    mention(to);
    writer.changed(this);
  }

  boolean hasStarted() {
    return started;
  }

  boolean isBeingSetUp() {
    return !started && outcome == Outcome.IN_PROGRESS;
  }

  void start() {
    started = true;
    settle(Outcome.IN_PROGRESS, 0, null);
  }

  /** The call may yet start, by another try. */
  void fail(long time, String why) {
    if (!started) {
      settle(Outcome.FAILED, time, why);
    }
  }

  /** One that never started keeps the reason of its failure, which says more. */
  void end(long time, String why) {
    settle(
        started ? Outcome.COMPLETED : Outcome.FAILED,
        time,
        started || reason == null ? why : reason);
  }

  void continueIn(Dossier next, long time) {
    end(time, "It goes on as call " + CallIds.text(next.id) + ".");
    sequel = next;
    next.between(caller, target);
    next.start();
    next.unreached.putAll(unreached);
    next.involved.addAll(involved);
    next.note(time, "Continues call " + CallIds.text(id), null);
  }

  private void settle(Outcome how, long time, @Nullable String why) {
    outcome = how;
    ended = time;
    reason = why;
    writer.changed(this);
  }

  void reach(Urgency level) {
    if (level.outranks(urgency)) {
      urgency = level;
      mention(level.name().replace('_', ' '));
      writer.changed(this);
    }
  }

  Talk talk(long time, @Nullable Party talker, String side, @Nullable Duration waited) {
    Talk talk = new Talk(time, talker, side, waited);
    if (recent.size() == RECENT) {
      recent.removeLast();
    }
    recent.addFirst(talk);
    began = Math.min(began, time);
    mention(talker);
    mention(side);
    talk.changed();
    return talk;
  }

  /** Newest first. */
  Stream<Talk> recent() {
    return recent.stream();
  }

  void countLoss(String why) {
    losses++;
    mention(why);
    writer.changed(this);
  }

  /** Makes the call findable by this user, or these words. */
  void mention(@Nullable Object subject) {
    if (subject instanceof Party party) {
      mention(party.id());
      mention(party.name());
    } else if (subject != null && words.size() < MAX_WORDS && words.add(subject.toString())) {
      writer.changed(this);
    }
  }

  void note(long time, String label, @Nullable String why) {
    arrow(time, Layer.CALL, CallRecord.GATEWAY, CallRecord.GATEWAY, label, why);
  }

  void arrow(long time, Layer layer, String from, String to, String label, @Nullable String why) {
    add(new HistoryWriter.Event(id, time, layer, from, to, label, why, null));
  }

  /** An arrow between the gateway and a peer's lane. */
  void message(Packet packet, Layer layer, String lane, String label, @Nullable String why) {
    boolean kept = signallingOctets < MAX_SIGNALLING_OCTETS;
    if (kept) {
      signallingOctets += packet.octets().length;
      if (signallingOctets >= MAX_SIGNALLING_OCTETS) {
        note(packet.time(), "No more packets of this call are kept", null);
      }
    }
    began = Math.min(began, packet.time());
    add(
        new HistoryWriter.Event(
            id,
            packet.time(),
            layer,
            packet.sent() ? CallRecord.GATEWAY : lane,
            packet.sent() ? lane : CallRecord.GATEWAY,
            label,
            why,
            kept ? packet.datagram() : null));
  }

  void speech(Packet packet) {
    if (speechOctets < MAX_SPEECH_OCTETS) {
      byte[] datagram = packet.datagram();
      speechOctets += datagram.length;
      writer.add(
          new HistoryWriter.Event(id, packet.time(), null, null, null, null, null, datagram));
      if (speechOctets >= MAX_SPEECH_OCTETS) {
        note(packet.time(), "No more RTP of this call is kept", null);
      }
    }
  }

  private void add(HistoryWriter.Event event) {
    if (events < MAX_EVENTS) {
      writer.add(event);
      if (++events == MAX_EVENTS) {
        String lane = CallRecord.GATEWAY;
        writer.add(
            new HistoryWriter.Event(
                id,
                event.time(),
                Layer.CALL,
                lane,
                lane,
                "No more events of this call are kept",
                null,
                null));
      }
    }
  }

  Summary summary() {
    return new Summary(
        CallIds.text(id),
        kind,
        caller,
        target,
        CallIds.time(began),
        ended == 0 ? null : CallIds.time(ended),
        outcome,
        reason,
        urgency,
        transmissions,
        losses);
  }

  /** Each on a line of its own, so that a whole id can be matched. */
  String words() {
    return ('\n'
            + String.join("\n", words)
            + '\n'
            + CallIds.text(id)
            + '\n'
            + (reason == null ? "" : reason))
        .toLowerCase(Locale.ROOT);
  }

  /** The transmissions that have changed, by their number. */
  Map<Integer, Transmission> unwritten() {
    return unwritten;
  }

  void written() {
    unwritten.clear();
  }
}
