package iwf.core.privatecall;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateInvitation.Origin;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A call on a radio's behalf, until somebody answers: it renegotiates once with each callee, and
 * follows forwardings as an MCPTT client would (TS 24.379 11.1.9.2). It has exactly one outcome.
 */
final class Dialling {
  /** The radio's call. */
  interface Outcome {
    void ringing();

    void reached(Party party, CallTerms terms);

    void failed(Refusal refusal);
  }

  /** How long after a 175 the MESSAGE that says where to may come. */
  static final Duration FORWARD_PATIENCE = Duration.ofSeconds(10);

  /** The callee's own limit on ringing, or its TNP1, should be the one to run out. */
  static final Duration MAX_RINGING = Duration.ofSeconds(140);

  /** What a server may say when it is only the urgency that it will not have. */
  private static final Set<Refusal> ABOUT_URGENCY =
      Set.of(
          Refusal.URGENCY_NOT_ALLOWED,
          Refusal.INVALID_INDICATORS,
          Refusal.NOT_AUTHORISED,
          Refusal.OTHER);

  private final Services services;
  private final PrivateContext context;
  private final Radio radio;
  private final boolean floorIsSettled;
  private final Outcome outcome;
  private final Agenda.Timer limit;
  private final List<McpttId> forwarders = new ArrayList<>();
  private PrivateSignalling.Request request;
  private boolean renegotiated;

  /** The attempt that is under way. Events of any other are stale. */
  private @Nullable Attempt attempt;

  private interface Attempt {
    void cancel();
  }

  /**
   * Places nothing until {@link #start}.
   *
   * @param floorIsSettled the radio's leg is up already, so it cannot turn duplex or back
   */
  Dialling(
      Services services,
      Radio radio,
      PrivateSignalling.Request request,
      boolean floorIsSettled,
      Outcome outcome) {
    this.services = services;
    this.context = services.context();
    this.radio = radio;
    this.request = request;
    this.floorIsSettled = floorIsSettled;
    this.outcome = outcome;
    this.limit = context.agenda().timer(() -> fail(Refusal.NO_ANSWER));
  }

  void start() {
    limit.start(MAX_RINGING);
    if (services.admission().isOurs(request.callee())) {
      ToOurs local = new ToOurs();
      attempt = local;
      local.ringing.start(request.terms());
      return;
    }
    PhoneAttempt.place(context, request, new ToAnotherSystem())
        .ifPresentOrElse(placed -> attempt = placed::cancel, () -> fail(Refusal.NO_RESOURCES));
  }

  /** The callee may; and once its system has said 175, so may anybody there, in its name. */
  boolean mayBeForwardedBy(McpttId sender) {
    return sender.equals(request.callee())
        || (attempt == null && sender.domain().equals(request.callee().domain()));
  }

  boolean hasFollowed(McpttId sender, McpttId target) {
    return !sender.equals(request.callee())
        && forwarders.contains(sender)
        && target.equals(request.callee());
  }

  /** The MESSAGE may overtake the 480 that it belongs to. */
  void forward(McpttId by, Notice.Forward forward) {
    forwarders.add(by);
    if (forwarders.size() > services.forwarding().maxForwardings()) {
      fail(Refusal.TOO_MANY_FORWARDINGS);
    } else if (forward.target().isAlias()) {
      fail(Refusal.CALLEE_UNCLEAR);
    } else {
      dropAttempt();
      renegotiated = false;
      request =
          new PrivateSignalling.Request(
              radio.user(),
              forward.target().id(),
              request.terms(),
              Origin.FORWARDED,
              forward.trail(),
              null);
      start();
    }
  }

  /** No outcome follows. */
  void cancel() {
    dropAttempt();
    finish(false);
  }

  /** A radio that does not ask for ringing leaves it to a client's own setting. */
  private @Nullable AnswerMode answerMode() {
    if (request.terms().isManualAnswer()) {
      return AnswerMode.MANUAL;
    }
    return context.directory().isRadioSide(request.callee()) ? AnswerMode.AUTO : null;
  }

  private void renegotiate(Set<Axis> axes) {
    Optional<CallTerms> terms =
        Terms.comply(
            request.terms(), axes, radio, context.directory().privateCallsOf(radio.user()));
    if (renegotiated || terms.isEmpty() || (floorIsSettled && axes.contains(Axis.FLOOR_CONTROL))) {
      fail(Refusal.UNUSABLE_MEDIA);
      return;
    }
    dropAttempt();
    renegotiated = true;
    context.journal().renegotiated(radio.user(), request.callee(), terms.get());
    startAgain(terms.get());
  }

  /** An ordinary call is better than none. The radio's side of it stays urgent. */
  private void fallBack(Refusal refusal) {
    dropAttempt();
    context
        .journal()
        .of(radio.user(), request.callee())
        .urgencyRefused(radio.user(), request.terms().urgency(), refusal);
    startAgain(request.terms().withUrgency(Urgency.NORMAL));
  }

  private void startAgain(CallTerms terms) {
    request =
        new PrivateSignalling.Request(
            radio.user(),
            request.callee(),
            terms,
            request.origin(),
            request.trail(),
            request.replaces());
    start();
  }

  private void reach(Party party) {
    attempt = null;
    finish(true);
    outcome.reached(party, request.terms());
  }

  private void fail(Refusal refusal) {
    // A call to a user of ours has been recorded already.
    if (!(attempt instanceof ToOurs)) {
      context.journal().notConnected(radio.user(), request.callee(), refusal);
    }
    cancel();
    outcome.failed(refusal);
  }

  private void finish(boolean success) {
    limit.stop();
    forwarders.stream()
        .distinct()
        .filter(by -> !context.directory().isRadioSide(by))
        .forEach(
            by -> context.send(radio.user(), by, new Notice.Forwarded(success, request.callee())));
    forwarders.clear();
  }

  private void dropAttempt() {
    Attempt old = attempt;
    attempt = null;
    if (old != null) {
      old.cancel();
    }
  }

  /** The MESSAGE that says where a call is forwarded to comes separately. */
  private void refused(Refusal refusal) {
    if (refusal == Refusal.FORWARDED) {
      dropAttempt();
      limit.start(FORWARD_PATIENCE);
    } else if (request.terms().urgency() != Urgency.NORMAL
        && ABOUT_URGENCY.contains(refusal)
        && !(attempt instanceof ToOurs)) {
      fallBack(refusal);
    } else {
      fail(refusal);
    }
  }

  private final class ToAnotherSystem implements PhoneAttempt.Owner {
    @Override
    public void ringing() {
      outcome.ringing();
    }

    @Override
    public void answered(PhoneAttempt placed, PhoneParty party) {
      reach(party);
    }

    @Override
    public void wantsOtherTerms(PhoneAttempt placed, Set<Axis> axes) {
      renegotiate(axes);
    }

    @Override
    public void refused(PhoneAttempt placed, Refusal refusal) {
      Dialling.this.refused(refusal);
    }
  }

  /** A client of ours; or a radio, since a phone's calls are often forwarded to its user's. */
  private final class ToOurs implements Attempt, Ringing.Caller {
    final Ringing ringing =
        new Ringing(
            services,
            new PrivateInvitation(
                radio.user(),
                true,
                List.of(request.callee()),
                false,
                false,
                null,
                null,
                answerMode(),
                Indicators.declaring(request.terms().urgency()),
                request.origin(),
                request.trail(),
                null),
            this);

    @Override
    public void cancel() {
      ringing.cancel();
    }

    @Override
    public void ringing() {
      outcome.ringing();
    }

    @Override
    public void answered(RadioParty callee, CallTerms terms) {
      reach(callee);
    }

    @Override
    public void answered(PhoneParty callee, CallTerms terms) {
      reach(callee);
    }

    @Override
    public void replace(Conversation conversation, CallTerms terms) {
      throw new IllegalStateException("the call named no leg to replace");
    }

    @Override
    public void refused(Refusal refusal) {
      Dialling.this.refused(refusal);
    }

    @Override
    public void incompatible(CallTerms offered, Set<Axis> axes) {
      renegotiate(axes);
    }

    @Override
    public void forwarded(McpttId by, Notice.Forward forward) {
      forward(by, forward);
    }
  }
}
