package iwf.core.radio;

import iwf.core.directory.RadioSystem;
import iwf.core.floor.Loss;
import iwf.core.journal.Journal;
import iwf.core.media.RadioPort;
import iwf.core.talk.Arbiter;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.lmr.api.Talker;

/** A group's talkgroup on one radio system. */
public final class RadioLeg {
  private final RadioSystem system;
  private final Radios radios;
  private final Journal journal;
  private final Receiver receiver;
  private final Transmitter transmitter;
  private boolean up;
  private boolean clashing;

  RadioLeg(
      GroupContext context, RadioSystem system, RadioPort port, Arbiter arbiter, Radios radios) {
    this.system = system;
    this.radios = radios;
    this.journal = context.journal();
    this.receiver = new Receiver(context, system, port, arbiter, this::channelCleared);
    this.transmitter = new Transmitter(context, system, port, receiver::isKeyed);
  }

  public void keyedUp(Talker talker) {
    receiver.keyedUp(talker);
  }

  /** Said before the frame is stored, so that a burst can be opened for it. */
  public void voiceArrived() {
    receiver.voiceArrived();
    if (!clashing && radios.hasTalkerBeyond(system.name())) {
      clashing = true;
      journal.clash(system.name());
    }
  }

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

  void hear(Talk talk) {
    transmitter.hear(talk);
  }

  void abort() {
    transmitter.abort(Loss.CALL_ENDED);
    receiver.abort(Loss.CALL_ENDED);
  }

  private void channelCleared() {
    clashing = false;
    transmitter.advance();
  }
}
