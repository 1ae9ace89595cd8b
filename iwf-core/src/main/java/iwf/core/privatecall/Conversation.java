package iwf.core.privatecall;

import iwf.core.capacity.Claim;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One radio's call: with a party, or on the way to one, or both during a transfer. */
final class Conversation implements RadioParty.Owner {
  private static final Duration DRAIN_STEP = Duration.ofMillis(40);

  private final Services services;
  private final RadioParty radio;
  private final Claim claim;
  private final CallEmergency emergency;
  private final Agenda.Timer maxDuration;
  private final Agenda.Timer verification;
  private final Agenda.Timer drain;
  private final Agenda.Timer drainLimit;
  private CallTerms terms;
  private @Nullable CallContext talking;
  private @Nullable Party far;
  private boolean farLeft;
  private @Nullable Dialling dialling;
  private Consumer<Boolean> dialled = success -> {};
  private @Nullable CallEnd ending;

  /** {@code other} is who calls the radio, or whom it is to be joined to. */
  Conversation(Services services, RadioParty radio, McpttId other, CallTerms terms, Claim claim) {
    this.services = services;
    this.claim = claim;
    this.radio = radio;
    this.terms = terms;
    this.emergency = new CallEmergency(services.context(), radio.id(), this::urgencyChanged, other);
    Agenda agenda = services.context().agenda();
    this.maxDuration = agenda.timer(this::lastedTooLong);
    this.verification = agenda.timer(this::verify);
    this.drain = agenda.timer(this::closeIfDrained);
    this.drainLimit = agenda.timer(this::close);
    radio.ownedBy(this);
    claim.whenPreempted(() -> preempted(radio));
    services.conversations().add(this);
  }

  boolean isDuplex() {
    return terms.isDuplex();
  }

  boolean isWith(@Nullable Dialog dialog) {
    return dialog != null
        && ending == null
        && far instanceof PhoneParty phone
        && phone.isOn(dialog);
  }

  Optional<Dialling> dialling() {
    return Optional.ofNullable(dialling);
  }

  void dial(McpttId callee) {
    radio.declareTo(emergency);
    if (terms.urgency() != Urgency.NORMAL) {
      emergency.declared(radio, terms.urgency());
      radio.urgencyChanged(emergency.condition().urgency());
    }
    if (!radio.awaitsAnswer()) {
      radio.hold(talking(), terms);
    }
    dial(callee, Origin.USER, null);
  }

  void verify() {
    if (far != null && ending == null) {
      far.verify();
      verification.start(Dialog.VERIFY_EVERY);
    }
  }

  /** The old party may hang up at once, or stay until the new one answers (TS 24.379 11.1.8). */
  boolean mayBeTransferredBy(McpttId sender) {
    return far != null && far.id().equals(sender) && dialling == null && ending == null;
  }

  void transfer(McpttId by, McpttId target, @Nullable String replaces) {
    dialled =
        success -> services.context().send(radio.id(), by, new Notice.Transferred(success, target));
    dial(target, Origin.TRANSFERRED, replaces);
  }

  private void dial(McpttId callee, Origin origin, @Nullable String replaces) {
    Urgency own = emergency.condition().of(radio.id());
    PrivateSignalling.Request request =
        new PrivateSignalling.Request(
            radio.id(), callee, terms.withUrgency(own), origin, Trail.NONE, replaces);
    dialling =
        new Dialling(services, radio.radio(), request, !radio.awaitsAnswer(), new Dialled(own));
    dialling.start();
  }

  /** Joins the radio to a phone that has called it, in place of any party that it had. */
  void connect(PhoneParty caller, CallTerms agreed) {
    connect(caller, caller.id(), agreed, Urgency.NORMAL);
  }

  /** {@code told} is the radio's urgency as the new party was told it. */
  private void connect(Party next, McpttId caller, CallTerms agreed, Urgency told) {
    stopDialling(false);
    terms = agreed;
    if (far == null) {
      talking().journal().callStarted(caller);
      maxDuration.start(services.context().rules().maxDuration());
      verification.start(Dialog.VERIFY_EVERY);
    } else {
      far.hangUp();
    }
    far = next;
    farLeft = false;
    radio.hold(talking(), agreed);
    emergency.joinedBy(next, radio);
    Condition joined = emergency.condition();
    next.join(talking(), radio, agreed, this::partyLeft);
    // The radio's user may have declared, or cancelled, while the party rang.
    if (joined.urgency() != told) {
      next.otherChanged(Condition.NORMAL.declaredBy(radio.id(), told), emergency.condition());
    }
    radio.talkWith(next, agreed.withUrgency(emergency.condition().urgency()));
    radio.declareTo(emergency);
  }

  private void urgencyChanged(Urgency now) {
    claim.rank(now);
    radio.urgencyChanged(now);
  }

  private void lastedTooLong() {
    if (emergency.condition().isNormal()) {
      end(CallEnd.MAX_DURATION);
    } else {
      maxDuration.start(services.context().rules().maxDuration());
    }
  }

  private CallContext talking() {
    if (talking == null) {
      talking = CallContext.of(services.context(), terms.isDuplex(), emergency);
    }
    return talking;
  }

  @Override
  public void left(RadioParty party, PrivateCall.Refusal why) {
    end(CallEnd.RELEASED);
  }

  @Override
  public void abort() {
    ending = Objects.requireNonNullElse(ending, CallEnd.ABORTED);
    close();
  }

  @Override
  public void preempted(RadioParty party) {
    ending = Objects.requireNonNullElse(ending, CallEnd.PREEMPTED);
    close();
  }

  private void partyLeft(CallEnd why) {
    farLeft = true;
    if (dialling == null) {
      end(why);
    } else {
      radio.hold(talking(), terms);
    }
  }

  /** Whoever has hung up, their last words are played first. */
  private void end(CallEnd why) {
    if (ending != null) {
      return;
    }
    ending = why;
    stopDialling(false);
    if (why == CallEnd.MAX_DURATION && far != null) {
      far.hangUp();
    }
    drainLimit.start(services.context().rules().floor().maxHold());
    closeIfDrained();
  }

  private void closeIfDrained() {
    if (radio.hasWordsLeft() || (far != null && far.hasWordsLeft())) {
      drain.start(DRAIN_STEP);
    } else {
      close();
    }
  }

  private void close() {
    if (!services.conversations().remove(this)) {
      return;
    }
    stopDialling(false);
    maxDuration.stop();
    verification.stop();
    drain.stop();
    drainLimit.stop();
    if (far != null) {
      far.hangUp();
    }
    radio.hangUp();
    emergency.close();
    claim.release();
    if (far != null) {
      talking().journal().callEnded(Objects.requireNonNull(ending));
    }
  }

  private void stopDialling(boolean success) {
    if (dialling != null) {
      dialling.cancel();
      dialling = null;
      dialled.accept(success);
    }
  }

  private final class Dialled implements Dialling.Outcome {
    private final Urgency urgency;

    Dialled(Urgency urgency) {
      this.urgency = urgency;
    }

    @Override
    public void ringing() {
      radio.hearRinging();
    }

    @Override
    public void reached(Party party, CallTerms agreed) {
      stopDialling(true);
      connect(party, radio.id(), agreed, urgency);
    }

    @Override
    public void failed(Refusal refusal) {
      stopDialling(false);
      if (far == null || farLeft) {
        radio.dismiss(RadioRefusals.toRadio(refusal));
        end(CallEnd.RELEASED);
      }
    }
  }
}
