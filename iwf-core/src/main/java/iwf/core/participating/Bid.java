package iwf.core.participating;

import iwf.core.floor.Loss;
import iwf.core.radio.Radios;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The radio transmission that has the floor or wants it. It can outlast the call that carries it.
 */
final class Bid {
  final Talk talk;

  /** Calls placed for it so far. */
  int calls;

  boolean awaitsAffiliation;

  private final GroupContext context;
  private final Radios radios;
  private final Agenda.Timer maxTalk;
  private boolean alone;
  private OptionalInt resumeAt = OptionalInt.empty();

  Bid(GroupContext context, Radios radios, Talk talk, Runnable tooLong) {
    this.context = context;
    this.radios = radios;
    this.talk = talk;
    this.maxTalk = context.agenda().timer(tooLong);
  }

  boolean hasOtherRadios() {
    return radios.presentBesides(talk.speaker().channel()) > 0;
  }

  boolean isUrgentAndUnheard() {
    return talk.speaker().urgency() != Urgency.NORMAL && !talk.isAired();
  }

  /** Whether it has gone on without MCPTT. */
  boolean isAlone() {
    return alone;
  }

  /** Gives the frame that MCPTT starts from. */
  int granted() {
    alone = false;
    int from = resumeAt.orElse(talk.isAired() ? talk.entryPoint() : 0);
    proceed();
    return from;
  }

  /** Its call is gone. The rest of its words are kept for the next. */
  void suspend(int firstUnsent) {
    resumeAt = OptionalInt.of(firstUnsent);
    talk.hold();
  }

  void goOnWithoutMcptt() {
    alone = true;
    if (!talk.isAired() || resumeAt.isPresent()) {
      Talk.Speaker speaker = talk.speaker();
      context
          .journal()
          .radioNotHeard(
              Objects.requireNonNull(speaker.id()),
              Objects.requireNonNull(speaker.system()),
              Loss.NO_CALL);
      proceed();
    }
  }

  void close() {
    maxTalk.stop();
  }

  /** Puts the talk on the air, or lets it go on after a lost call. */
  private void proceed() {
    if (!talk.isAired()) {
      maxTalk.start(context.floorRules().maxTalk());
      radios.air(talk);
    } else if (resumeAt.isPresent()) {
      resumeAt = OptionalInt.empty();
      talk.letGo();
    }
  }
}
