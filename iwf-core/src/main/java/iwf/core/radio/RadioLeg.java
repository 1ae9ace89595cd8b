package iwf.core.radio;

import iwf.core.directory.RadioSystem;
import iwf.core.floor.Loss;
import iwf.core.journal.Journal;
import iwf.core.media.RadioPort;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import iwf.lmr.api.Talker;

/** A group's talkgroup on one radio system, or one radio's end of a private call. */
public final class RadioLeg implements RadioEvents {
  /** The group that the leg is in. */
  interface Neighbours {
    boolean hasTalkerBeyond(String system);

    void linkChanged();
  }

  private static final Neighbours NOBODY =
      new Neighbours() {
        @Override
        public boolean hasTalkerBeyond(String system) {
          return false;
        }

        @Override
        public void linkChanged() {}
      };

  private final RadioSystem system;
  private final Neighbours radios;
  private final Journal journal;
  private final Receiver receiver;
  private final Transmitter transmitter;
  private boolean up;
  private boolean clashing;

  RadioLeg(
      TalkContext context,
      RadioSystem system,
      RadioPort port,
      Arbiter arbiter,
      Neighbours radios,
      boolean duplex) {
    this.system = system;
    this.radios = radios;
    this.journal = context.journal();
    this.receiver =
        new Receiver(
            context, system, port, arbiter, () -> !duplex && otherTalks(), this::channelCleared);
    this.transmitter = new Transmitter(context, system, port, () -> !duplex && receiver.isKeyed());
  }

  /** A leg for a private call that has been answered. */
  public static RadioLeg alone(
      TalkContext context, RadioSystem system, RadioPort port, Arbiter arbiter, boolean duplex) {
    RadioLeg leg = new RadioLeg(context, system, port, arbiter, NOBODY, duplex);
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
    if (!clashing && radios.hasTalkerBeyond(system.name())) {
      clashing = true;
      journal.clash(system.name());
    }
  }

  @Override
  public void unkeyed() {
    receiver.unkeyed();
  }

  /** What a radio had said before the link fell is still passed on. */
  public void linkChanged(boolean isUp) {
    if (up != isUp) {
      up = isUp;
      transmitter.linkChanged(isUp);
      if (!isUp) {
        receiver.unkeyed();
      }
      radios.linkChanged();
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

  public void abort() {
    transmitter.abort(Loss.CALL_ENDED);
    receiver.abort(Loss.CALL_ENDED);
  }

  private boolean otherTalks() {
    return transmitter.hasSpeaker();
  }

  private void channelCleared() {
    clashing = false;
    transmitter.advance();
  }
}
