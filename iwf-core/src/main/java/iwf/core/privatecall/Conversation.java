package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Trail;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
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
  private final Agenda.Timer maxDuration;
  private final Agenda.Timer verification;
  private final Agenda.Timer drain;
  private final Agenda.Timer drainLimit;
  private CallTerms terms;
  private @Nullable TalkContext talking;
  private @Nullable Party far;
  private boolean farLeft;
  private @Nullable Dialling dialling;
  private Consumer<Boolean> dialled = success -> {};
  private @Nullable CallEnd ending;

  Conversation(Services services, RadioParty radio, CallTerms terms) {
    this.services = services;
    this.radio = radio;
    this.terms = terms;
    Agenda agenda = services.context().agenda();
    this.maxDuration = agenda.timer(() -> end(CallEnd.MAX_DURATION));
    this.verification = agenda.timer(this::verify);
    this.drain = agenda.timer(this::closeIfDrained);
    this.drainLimit = agenda.timer(this::close);
    radio.ownedBy(this);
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
    PrivateSignalling.Request request =
        new PrivateSignalling.Request(radio.id(), callee, terms, origin, Trail.NONE, replaces);
    dialling = new Dialling(services, radio.radio(), request, !radio.awaitsAnswer(), new Dialled());
    dialling.start();
  }

  /** Joins the radio to a party, in place of any that it had. */
  void connect(Party next, McpttId caller, CallTerms agreed) {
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
    next.join(talking(), radio, agreed, this::partyLeft);
    radio.talkWith(next, agreed);
  }

  private TalkContext talking() {
    if (talking == null) {
      talking = services.context().forCall(radio.id(), terms.isDuplex());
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
    @Override
    public void ringing() {
      radio.hearRinging();
    }

    @Override
    public void reached(Party party, CallTerms agreed) {
      stopDialling(true);
      connect(party, radio.id(), agreed);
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
