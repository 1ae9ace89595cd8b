package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.emergency.Condition;
import iwf.core.journal.CallEnd;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.UnitCall;
import iwf.core.talk.Arbiter;
import iwf.core.talk.Talk;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A radio in a private call, from the first ring until it is free again. */
final class RadioParty implements Party, UnitCall.Events {
  /** Whatever now has charge of the radio. */
  interface Owner {
    default void ringing() {}

    default void answered(RadioParty party) {}

    default void forwarded(RadioParty party, int unit) {
      left(party, PrivateCall.Refusal.DECLINED);
    }

    /** It refused, hung up or vanished. */
    void left(RadioParty party, PrivateCall.Refusal why);

    /** Ends the call at once: the gateway is stopping, or the radio has begun another. */
    void abort();

    /** A more urgent call needs the radio now. */
    default void preempted(RadioParty party) {
      abort();
    }
  }

  private final Radio radio;
  private final Consumer<RadioParty> freed;
  private @Nullable Owner owner;
  private @Nullable UnitCall call;

  /** Set while the radio waits for our answer. */
  private UnitCall.@Nullable Incoming unanswered;

  private @Nullable RadioLeg leg;
  private @Nullable Party far;
  private @Nullable Talk kept;
  private @Nullable CallEmergency emergency;

  /** The call's, as the radio knows it. */
  private Urgency urgency = Urgency.NORMAL;

  /** What it declared while it still rang. */
  private Urgency declaredEarly = Urgency.NORMAL;

  private boolean gone;

  RadioParty(Radio radio, Consumer<RadioParty> freed) {
    this.radio = radio;
    this.freed = freed;
  }

  Radio radio() {
    return radio;
  }

  @Override
  public McpttId id() {
    return radio.user();
  }

  void ownedBy(Owner next) {
    owner = next;
  }

  Optional<Conversation> conversation() {
    return owner instanceof Conversation conversation
        ? Optional.of(conversation)
        : Optional.empty();
  }

  void ring(UnitCall.Dialler dialler, int caller, CallTerms terms) {
    urgency = terms.urgency();
    call = dialler.call(caller, radio, terms, this);
  }

  void placed(UnitCall.Incoming incoming, CallTerms terms) {
    urgency = terms.urgency();
    call = incoming;
    unanswered = incoming;
  }

  /** Its user's declarations go to this call from now on. */
  void declareTo(CallEmergency next) {
    emergency = next;
    Urgency early = declaredEarly;
    declaredEarly = Urgency.NORMAL;
    if (early != Urgency.NORMAL) {
      next.declared(this, early);
    }
  }

  void urgencyChanged(Urgency now) {
    if (urgency != now && !gone) {
      urgency = now;
      Objects.requireNonNull(call).port().urgencyChanged(now);
    }
  }

  boolean yieldsTo(Urgency other) {
    return other.outranks(urgency);
  }

  void preempt() {
    Objects.requireNonNull(owner).preempted(this);
  }

  boolean awaitsAnswer() {
    return unanswered != null;
  }

  void hearRinging() {
    if (unanswered != null) {
      unanswered.ringing();
    }
  }

  /** The radio has answered, and has nobody to talk to yet. What it says is kept. */
  void hold(CallContext context, CallTerms terms) {
    far = null;
    if (leg == null) {
      leg =
          RadioLeg.alone(
              context,
              radio.system(),
              Objects.requireNonNull(call).port(),
              new FarEnd(),
              terms.isDuplex());
    } else if (terms.isDuplex()) {
      // A duplex radio never unkeys, and the next party needs a talk of its own.
      leg.unkeyed();
    }
  }

  /** Ends a {@link #hold}, and answers the radio if it waits. */
  void talkWith(Party next, CallTerms terms) {
    far = next;
    if (kept != null) {
      next.request(kept);
      kept = null;
    }
    if (unanswered != null) {
      unanswered.accept(terms);
      unanswered = null;
    }
  }

  void hear(Talk talk) {
    Objects.requireNonNull(leg).hear(talk);
  }

  /** Hangs up, saying why if the radio still waits for an answer. */
  void dismiss(PrivateCall.Refusal why) {
    if (leg != null) {
      leg.abort();
    }
    if (!gone) {
      leave();
      if (unanswered != null) {
        unanswered.refuse(why);
      } else {
        Objects.requireNonNull(call).hangUp();
      }
    }
    unanswered = null;
  }

  void abort() {
    if (!gone) {
      Objects.requireNonNull(owner).abort();
    }
  }

  @Override
  public void hangUp() {
    dismiss(PrivateCall.Refusal.FAILED);
  }

  @Override
  public boolean hasWordsLeft() {
    return leg != null && leg.hasWordsLeft();
  }

  @Override
  public void join(CallContext context, RadioParty other, CallTerms terms, Consumer<CallEnd> left) {
    owner =
        new Owner() {
          @Override
          public void left(RadioParty party, PrivateCall.Refusal why) {
            left.accept(CallEnd.RELEASED);
          }

          @Override
          public void abort() {
            hangUp();
            left.accept(CallEnd.ABORTED);
          }

          @Override
          public void preempted(RadioParty party) {
            hangUp();
            left.accept(CallEnd.PREEMPTED);
          }
        };
    hold(context, terms);
    talkWith(other, terms);
    urgencyChanged(context.condition().urgency());
    declareTo(context.emergency());
  }

  @Override
  public void otherChanged(Condition before, Condition now) {
    urgencyChanged(now.urgency());
  }

  /** Between two radios there is no floor: a leg does not key over its own talker. */
  @Override
  public void request(Talk talk) {
    talk.air();
    hear(talk);
  }

  @Override
  public void release(Talk talk) {}

  @Override
  public void ringing() {
    if (!gone) {
      Objects.requireNonNull(owner).ringing();
    }
  }

  @Override
  public void answered() {
    if (!gone) {
      Objects.requireNonNull(owner).answered(this);
    }
  }

  @Override
  public void refused(PrivateCall.Refusal refusal) {
    if (!gone) {
      lose();
      Objects.requireNonNull(owner).left(this, refusal);
    }
  }

  @Override
  public void forwarded(int unit) {
    if (!gone) {
      lose();
      Objects.requireNonNull(owner).forwarded(this, unit);
    }
  }

  @Override
  public void ended() {
    refused(PrivateCall.Refusal.DECLINED);
  }

  /** Only one radio can be talking here, whatever its system knows. */
  @Override
  public void keyedUp(Talker talker) {
    if (leg == null && talker.urgency() != Urgency.NORMAL) {
      declared(radio.unit(), talker.urgency());
    }
    if (leg != null && !gone) {
      leg.keyedUp(
          Talker.of(radio.unit())
              .withName(talker.name())
              .withPreemption(talker.isPreemptive())
              .withUrgency(talker.urgency()));
    }
  }

  @Override
  public void voiceArrived() {
    if (leg != null && !gone) {
      leg.keyedUp(Talker.of(radio.unit()));
      leg.voiceArrived();
    }
  }

  @Override
  public void unkeyed() {
    if (leg != null && !gone) {
      leg.unkeyed();
    }
  }

  @Override
  public void encrypted(Talker talker) {
    if (leg != null && !gone) {
      leg.encrypted(Talker.of(radio.unit()));
    }
  }

  @Override
  public void declared(int unit, Urgency declared) {
    if (emergency == null) {
      declaredEarly = declared;
    } else {
      emergency.declared(this, declared);
    }
  }

  /** What it has said is still passed on. After a loss of the link, the adapter may not know. */
  private void lose() {
    leave();
    if (leg != null) {
      leg.linkChanged(false);
    }
    Objects.requireNonNull(call).hangUp();
  }

  private void leave() {
    gone = true;
    freed.accept(this);
  }

  /** The far party changes in a transfer. */
  private final class FarEnd implements Arbiter {
    @Override
    public void declared(McpttId user, Urgency declared) {
      RadioParty.this.declared(radio.unit(), declared);
    }

    @Override
    public void request(Talk talk) {
      if (far == null) {
        kept = talk;
      } else {
        far.request(talk);
      }
    }

    @Override
    public void release(Talk talk) {
      if (talk == kept) {
        kept = null;
      } else if (far != null) {
        far.release(talk);
      }
    }
  }
}
