package iwf.core.privatecall;

import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.journal.PrivateJournal;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Talker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A call to our users, until one answers or it is turned away. It has exactly one outcome. */
final class Ringing implements RadioParty.Owner, PhoneAttempt.Owner {
  /** Whoever waits for the outcome. */
  interface Caller {
    void ringing();

    void answered(RadioParty radio, CallTerms terms);

    void answered(PhoneParty phone, CallTerms terms);

    void replace(Conversation conversation, CallTerms terms);

    void refused(Refusal refusal);

    void incompatible(CallTerms offered, Set<Axis> axes);

    void forwarded(McpttId by, Notice.Forward forward);
  }

  /** What a SIP core says of a client that has gone without a word. */
  private static final Set<Refusal> ABSENCE =
      Set.of(Refusal.UNREACHABLE, Refusal.CALLEE_NOT_FOUND, Refusal.NOBODY_AVAILABLE);

  private final Services services;
  private final PrivateInvitation call;
  private final Caller caller;
  private final Map<RadioParty, CallTerms> radios = new LinkedHashMap<>();

  private final Set<PhoneAttempt> phones = new LinkedHashSet<>();

  /** Other holders of the alias, for when a radio turns out to be off or busy. */
  private final Deque<Admission.Ring> reserves = new ArrayDeque<>();

  /** TNP1, or else the limit on ringing. */
  private final Agenda.Timer timer;

  /** The one user who is called; null if several ring, whose rules then do not apply. */
  private @Nullable McpttId callee;

  Ringing(Services services, PrivateInvitation call, Caller caller) {
    this.services = services;
    this.call = call;
    this.caller = caller;
    this.timer = services.context().agenda().timer(this::unanswered);
  }

  void start(CallTerms media) {
    List<Admission.Verdict> verdicts = services.admission().decide(call, media);
    if (verdicts.get(0) instanceof Admission.Ring) {
      verdicts.forEach(verdict -> reserves.add((Admission.Ring) verdict));
      ring(call.firstToAnswer() ? reserves.size() : 1);
    } else {
      conclude(verdicts.get(0));
    }
  }

  private void ring(int count) {
    Admission.Ring first = reserves.element();
    callee = count == 1 ? first.user() : null;
    timer.start(
        Optional.ofNullable(callee)
            .flatMap(services.admission()::noAnswerTime)
            .orElse(services.context().rules().ringTime()));
    for (int i = 0; i < count; i++) {
      ring(reserves.remove());
    }
    if (radios.isEmpty() && phones.isEmpty()) {
      conclude(new Admission.Refuse(callee, Refusal.NO_RESOURCES));
    } else if (first.terms().isManualAnswer() && !radios.isEmpty()) {
      // Not every radio system says that a radio rings.
      caller.ringing();
    }
  }

  private void ring(Admission.Ring ring) {
    if (ring.radio() != null) {
      radios.put(
          services.lines().ring(call.caller(), ring.radio(), ring.terms(), this), ring.terms());
      return;
    }
    PrivateSignalling.Request request =
        new PrivateSignalling.Request(
            call.caller(), ring.user(), ring.terms(), call.origin(), call.trail(), null);
    PhoneAttempt.place(services.context(), request, this).ifPresent(phones::add);
    services.ringingPhones().add(this);
  }

  /** The caller gave up. */
  void cancel() {
    timer.stop();
    radios.keySet().forEach(RadioParty::hangUp);
    radios.clear();
    phones.forEach(PhoneAttempt::cancel);
    phones.clear();
    services.ringingPhones().remove(this);
  }

  /** A radio's own ringing has been announced already. */
  @Override
  public void ringing() {
    if (!phones.isEmpty()) {
      caller.ringing();
    }
  }

  @Override
  public void answered(PhoneAttempt attempt, PhoneParty phone) {
    cancel();
    caller.answered(phone, attempt.request().terms());
  }

  @Override
  public void wantsOtherTerms(PhoneAttempt attempt, Set<Axis> axes) {
    if (wasLast(attempt)) {
      conclude(
          new Admission.Incompatible(attempt.request().callee(), attempt.request().terms(), axes));
    }
  }

  @Override
  public void refused(PhoneAttempt attempt, Refusal refusal) {
    McpttId user = attempt.request().callee();
    if (wasLast(attempt)) {
      boolean absent = ABSENCE.contains(refusal) && services.admission().isOurs(user);
      missed(user, absent ? Refusal.CALLEE_NOT_FOUND : refusal);
    }
  }

  private boolean wasLast(PhoneAttempt attempt) {
    attempt.cancel();
    phones.remove(attempt);
    return radios.isEmpty() && phones.isEmpty();
  }

  @Override
  public void answered(RadioParty radio) {
    CallTerms terms = Objects.requireNonNull(radios.remove(radio));
    cancel();
    caller.answered(radio, terms);
  }

  @Override
  public void forwarded(RadioParty radio, int unit) {
    if (callee == null) {
      left(radio, PrivateCall.Refusal.DECLINED);
      return;
    }
    McpttId target =
        services.context().directory().identityOf(radio.radio().system(), Talker.of(unit));
    conclude(
        services
            .admission()
            .forward(call, callee, Notice.Reason.MANUAL_INPUT, Addressee.user(target)));
  }

  @Override
  public void left(RadioParty radio, PrivateCall.Refusal why) {
    radios.remove(radio);
    if (radios.isEmpty() && phones.isEmpty()) {
      missed(radio.id(), RadioRefusals.fromRadio(why));
    }
  }

  /** Nobody rings any more. */
  private void missed(McpttId last, Refusal why) {
    reserves.removeIf(next -> !services.lines().canRing(next.user(), next.terms().urgency()));
    if (!reserves.isEmpty() && (why == Refusal.CALLEE_NOT_FOUND || why == Refusal.BUSY)) {
      ring(1);
    } else if (why == Refusal.NO_ANSWER) {
      unanswered();
    } else if (why == Refusal.CALLEE_NOT_FOUND
        && callee != null
        && services.admission().isOurs(callee)) {
      conclude(services.admission().unreachable(call, callee));
    } else {
      conclude(new Admission.Refuse(last, why));
    }
  }

  @Override
  public void abort() {
    conclude(new Admission.Refuse(callee, Refusal.NOBODY_AVAILABLE));
  }

  @Override
  public void preempted(RadioParty radio) {
    radio.hangUp();
    left(radio, PrivateCall.Refusal.BUSY);
  }

  /** A more urgent call needs its place in a full gateway. */
  void giveWay() {
    conclude(new Admission.Refuse(callee, Refusal.NO_RESOURCES));
  }

  private void unanswered() {
    conclude(
        callee == null
            ? new Admission.Refuse(null, Refusal.NO_ANSWER)
            : services.admission().unanswered(call, callee));
  }

  private void conclude(Admission.Verdict verdict) {
    cancel();
    PrivateJournal journal = services.context().journal();
    if (verdict instanceof Admission.Refuse refuse) {
      journal.notConnected(call.caller(), refuse.callee(), refuse.refusal());
      caller.refused(refuse.refusal());
      if (refuse.refusal() == Refusal.BUSY && refuse.callee() != null) {
        // The call that makes it busy may be one that its server has forgotten.
        services.lines().conversationOf(refuse.callee()).ifPresent(Conversation::verify);
      }
    } else if (verdict instanceof Admission.Forward forward) {
      journal.forwarded(call.caller(), forward.callee(), forward.forward());
      caller.forwarded(forward.callee(), forward.forward());
    } else if (verdict instanceof Admission.Incompatible incompatible) {
      journal.notConnected(call.caller(), incompatible.callee(), Refusal.UNUSABLE_MEDIA);
      caller.incompatible(incompatible.offered(), incompatible.axes());
    } else if (verdict instanceof Admission.Replace replace) {
      caller.replace(replace.conversation(), replace.terms());
    }
  }
}
