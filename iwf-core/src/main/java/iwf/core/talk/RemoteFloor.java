package iwf.core.talk;

import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorParticipant;
import iwf.core.floor.Loss;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The radios' part in a floor that an MCPTT system runs: who is heard, as its messages decide. */
public final class RemoteFloor implements McpttPort.Events, FloorParticipant.Events {
  /** The call that the floor belongs to. */
  public interface Owner {
    /** The radio has the floor. Returns the frame to start from. */
    int granted();

    void refused(Loss why);

    void serverSilent();

    /** Somebody on MCPTT talks. */
    void heard(Talk talk);

    /** The same, over a radio that keeps its permission to talk (TS 24.380 6.3.6). */
    default void overriding(Talk talk) {
      heard(talk);
    }
  }

  /** Speech can overtake the Floor Taken that names its speaker. Radios wait this long for it. */
  private static final Duration NAMING = Duration.ofMillis(100);

  /** How long a caller who is to talk first has to key up, before the floor is given back. */
  private static final Duration CLAIM = Duration.ofSeconds(1);

  private final TalkContext context;
  private final McpttPort port;
  private final FloorOptions agreed;
  private final boolean namesTalker;
  private final Owner owner;
  private final FloorParticipant floor;
  private final Speaking speaking;
  private final Listening listening;
  private final Agenda.Timer naming;
  private final Agenda.Timer unclaimed;
  private @Nullable Talk pressed;
  private boolean sending;

  /** What the Floor Indicator of the last Floor Taken said. */
  private Urgency indicated = Urgency.NORMAL;

  /**
   * Connects the port.
   *
   * @param namesTalker each request carries the radio's user
   */
  public RemoteFloor(
      TalkContext context,
      McpttPort port,
      RemoteMedia remote,
      boolean broadcast,
      boolean namesTalker,
      Owner owner) {
    this.context = context;
    this.port = port;
    this.agreed = remote.floorOptions();
    this.namesTalker = namesTalker;
    this.owner = owner;
    this.speaking = new Speaking(context.agenda(), context.journal(), port);
    this.listening = new Listening(port, () -> {});
    this.naming = context.agenda().timer(() -> name(null));
    this.floor =
        new FloorParticipant(context.agenda(), agreed.queueing(), broadcast, port::send, this);
    this.unclaimed = context.agenda().timer(floor::release);
    port.connect(remote, this);
  }

  /**
   * Settles the implicit request of a call that we placed. A talk that it did not cover has yet to
   * press.
   *
   * @param asked what the invitation asked the floor for
   * @param talk what wants the floor now
   */
  public void open(@Nullable Talk asked, @Nullable Talk talk) {
    if (asked != null && (agreed.implicitRequest() || agreed.granted())) {
      pressed = asked == talk ? talk : null;
      agreed.speechSsrc().ifPresent(port::sendAs);
      floor.pressedImplicitly(pressFor(asked), agreed.granted() && asked == talk);
      if (asked != talk) {
        floor.release();
      }
    }
  }

  /**
   * The same for a call that no talk asked for. The request is kept for the radio, if that keys up
   * soon: a release and a new request would key the far end twice, and race with the first grant.
   */
  public void holdImplicitRequest() {
    if (agreed.implicitRequest() || agreed.granted()) {
      FloorMessage.Request request = new FloorMessage.Request(OptionalInt.empty(), null);
      agreed.speechSsrc().ifPresent(port::sendAs);
      floor.pressedImplicitly(new FloorParticipant.Press(request, false), agreed.granted());
      unclaimed.start(CLAIM);
    }
  }

  public void press(Talk talk) {
    if (pressed == talk) {
      return;
    }
    pressed = talk;
    boolean held = unclaimed.isRunning() && floor.hasPermission();
    unclaimed.stop();
    if (held) {
      granted(OptionalInt.empty());
    } else {
      floor.press(pressFor(talk));
    }
  }

  /** Repeats a request that was denied or queued, since the server may now rank it higher. */
  public void pressAgain() {
    if (pressed != null && !floor.hasPermission()) {
      floor.press(pressFor(pressed));
    }
  }

  public void release() {
    pressed = null;
    sending = false;
    listening.stop();
    floor.release();
  }

  /** Gives the first frame that was not sent, if a radio was being heard. */
  public OptionalInt close() {
    unclaimed.stop();
    floor.close();
    nameNow();
    speaking.cut();
    return listening.stop();
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    if (packet.message() instanceof FloorMessage.Taken) {
      indicated = packet.urgency();
    }
    floor.receive(packet);
  }

  @Override
  public void voiceArrived(boolean speech) {
    floor.voiceArrived(speech);
  }

  @Override
  public void granted(OptionalInt ssrc) {
    ssrc.ifPresent(port::sendAs);
    if (pressed != null && !sending) {
      sending = true;
      listening.start(pressed, owner.granted());
      floor.talking();
    }
  }

  @Override
  public void refused(Loss why) {
    owner.refused(why);
  }

  @Override
  public void serverSilent() {
    owner.serverSilent();
  }

  @Override
  public void otherTalks(FloorMessage.@Nullable Taken announcement) {
    if (announcement == null) {
      speaking.begin();
      naming.start(NAMING);
      return;
    }
    // A talk that went on the air unnamed keeps going: a new key-up would cost words.
    Talk current = speaking.current();
    McpttId known = current == null ? null : current.speaker().id();
    if (current == null || (known != null && !known.equals(announcement.talker()))) {
      name(announcement.talker());
    }
  }

  @Override
  public void otherStopped() {
    nameNow();
    speaking.finish();
    indicated = Urgency.NORMAL;
  }

  @Override
  public void dualFloor(boolean on) {
    port.ignoreFirstTalker(on);
    if (on) {
      speaking.cut();
    }
  }

  @Override
  public Urgency urgency() {
    return context.condition().urgency();
  }

  private void nameNow() {
    if (naming.isRunning()) {
      name(null);
    }
  }

  /** Floor Taken has no priority, so a talker pre-empts radios only if their profile says so. */
  private void name(@Nullable McpttId talker) {
    naming.stop();
    int priority = context.directory().priorityOf(talker).orElse(Member.DEFAULT_PRIORITY);
    Talk.Speaker speaker = context.speaker(talker, null, priority);
    // The floor can be ahead of the signalling, and a talker can be unnamed.
    if (indicated.outranks(urgency())) {
      speaker = speaker.at(indicated);
    } else if (talker == null) {
      speaker = speaker.at(urgency());
    }
    Talk talk = speaking.name(speaker);
    if (sending) {
      owner.overriding(talk);
    } else {
      owner.heard(talk);
    }
  }

  private FloorParticipant.Press pressFor(Talk talk) {
    Talk.Speaker speaker = talk.speaker();
    McpttId user = namesTalker ? speaker.id() : null;
    return new FloorParticipant.Press(
        new FloorMessage.Request(OptionalInt.of(speaker.priority()), user), speaker.preemptive());
  }
}
