package iwf.core.radio;

import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.core.floor.Loss;
import iwf.core.media.RadioPort;
import iwf.core.media.Tone;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A group's talkgroup on one radio system, or one radio's end of a private call. */
public final class RadioLeg implements RadioEvents {
  /** The group that the leg is in. */
  interface Neighbours {
    default boolean hasTalkerElsewhere() {
      return false;
    }

    default void linkChanged(boolean up) {}

    default void affiliated(McpttId user, boolean present) {}
  }

  private static final Neighbours NOBODY = new Neighbours() {};

  private final RadioSystem system;
  private final Neighbours radios;
  private final TalkContext context;
  private final RadioPort port;
  private final Arbiter arbiter;
  private final Receiver receiver;
  private final Transmitter transmitter;
  private boolean up;
  private boolean clashing;
  private Urgency urgency = Urgency.NORMAL;

  RadioLeg(
      TalkContext context,
      RadioSystem system,
      String channel,
      RadioPort port,
      Arbiter arbiter,
      Neighbours radios,
      boolean duplex) {
    this.system = system;
    this.radios = radios;
    this.context = context;
    this.port = port;
    this.arbiter = arbiter;
    this.receiver =
        new Receiver(
            context,
            system,
            channel,
            port,
            arbiter,
            () -> !duplex && otherTalks(),
            this::channelCleared);
    this.transmitter = new Transmitter(context, system, port, () -> !duplex && receiver.isKeyed());
  }

  /** A leg for a private call that has been answered. */
  public static RadioLeg alone(
      TalkContext context, RadioSystem system, RadioPort port, Arbiter arbiter, boolean duplex) {
    RadioLeg leg = new RadioLeg(context, system, system.name(), port, arbiter, NOBODY, duplex);
    leg.linkChanged(true);
    return leg;
  }

  @Override
  public void keyedUp(Talker talker) {
    receiver.keyedUp(talker);
  }

  @Override
  public void voiceArrived() {
    receiver.voiceArrived();
    if (!clashing && radios.hasTalkerElsewhere()) {
      clashing = true;
      context.journal().clash(system.name());
    }
  }

  @Override
  public void unkeyed() {
    receiver.unkeyed();
  }

  @Override
  public void encrypted(Talker talker) {
    context.journal().radioNotHeard(userOf(talker.unit()), system.name(), Loss.ENCRYPTED);
  }

  @Override
  public void declared(int unit, Urgency declared) {
    arbiter.declared(userOf(unit), declared);
  }

  @Override
  public void affiliated(int unit, boolean present) {
    radios.affiliated(userOf(unit), present);
  }

  /** What a radio had said before the link fell is still passed on. */
  public void linkChanged(boolean isUp) {
    if (up != isUp) {
      up = isUp;
      transmitter.linkChanged(isUp);
      if (!isUp) {
        receiver.unkeyed();
      }
      radios.linkChanged(isUp);
    }
  }

  /** A system that is sending us voice is there, whatever its link last said. */
  boolean isPresent() {
    return up || receiver.isBusy();
  }

  /** Whether speech from the radios, or for them, has yet to be played. */
  public boolean hasWordsLeft() {
    return receiver.hasWordsLeft() || (up && transmitter.hasWordsLeft());
  }

  public void hear(Talk talk) {
    transmitter.hear(talk);
  }

  /** Repeats are not passed on. */
  public void urgencyChanged(Urgency now) {
    if (urgency != now) {
      urgency = now;
      port.urgencyChanged(now);
    }
  }

  /** Plays the alert tone as this user, and says whether all of it went on the air. */
  public void sound(McpttId user, Consumer<Boolean> played) {
    if (port.hasTones()) {
      transmitter.sound(tone(Tone.ALERT, user, Urgency.EMERGENCY), played);
    } else {
      played.accept(false);
    }
  }

  void callAbandoned() {
    if (!system.abilities().has(Abilities.Feature.TELLS_TALKER)) {
      transmitter.sound(tone(Tone.REFUSAL, null, Urgency.NORMAL), played -> {});
    } else if (!receiver.isKeyed()) {
      // One that is keyed is told when its talk is lost.
      port.notHeard();
    }
  }

  void unkey() {
    transmitter.abort(Loss.REVOKED);
  }

  public void abort() {
    transmitter.abort(Loss.CALL_ENDED);
    receiver.abort(Loss.CALL_ENDED);
  }

  void stop() {
    transmitter.stop();
  }

  private Talk tone(Tone tone, @Nullable McpttId as, Urgency rank) {
    return Talk.tone(context, new Talk.Speaker(as, null, null, 0, false, rank), port.tone(tone));
  }

  private McpttId userOf(int unit) {
    return context.directory().identityOf(system, Talker.of(unit));
  }

  private boolean otherTalks() {
    return transmitter.hasSpeaker();
  }

  private void channelCleared() {
    clashing = false;
    transmitter.advance();
  }
}
