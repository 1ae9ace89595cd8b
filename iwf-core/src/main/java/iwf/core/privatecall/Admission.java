package iwf.core.privatecall;

import iwf.core.directory.Addressee;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Radio;
import iwf.core.forwarding.Forwarding;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import iwf.core.signalling.Trail;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The terminating checks of TS 24.379 11.1.1.3.2, in their order, from step 2. */
final class Admission {
  /** The most radios that one call rings. */
  static final int MAX_CALLEES = 32;

  /** What is to be done about one callee. */
  sealed interface Verdict {}

  record Refuse(@Nullable McpttId callee, Refusal refusal) implements Verdict {}

  record Forward(McpttId callee, Notice.Forward forward) implements Verdict {}

  record Incompatible(McpttId callee, CallTerms offered, Set<Axis> axes) implements Verdict {}

  /** With no radio, the user is called by SIP. */
  record Ring(McpttId user, @Nullable Radio radio, CallTerms terms) implements Verdict {}

  /** An announced transfer: the caller takes the place of the radio's present party. */
  record Replace(Conversation conversation, CallTerms terms) implements Verdict {}

  private final Directory directory;
  private final ServedClients clients;
  private final Lines lines;
  private final Forwarding forwarding;

  Admission(Directory directory, ServedClients clients, Lines lines, Forwarding forwarding) {
    this.clients = clients;
    this.directory = directory;
    this.lines = lines;
    this.forwarding = forwarding;
  }

  /**
   * One verdict, or several that are all {@link Ring}: to ring at once if the call is
   * first-to-answer, and otherwise in turn.
   *
   * @param media the offer's terms, but for its commencement
   */
  List<Verdict> decide(PrivateInvitation call, CallTerms media) {
    List<McpttId> named = call.callees();
    if (named == null) {
      return List.of(new Refuse(null, Refusal.NOT_FROM_FOCUS));
    }
    if (named.isEmpty() || (named.size() > 1 && !call.firstToAnswer())) {
      return List.of(new Refuse(null, Refusal.CALLEE_UNCLEAR));
    }
    Map<McpttId, Verdict> verdicts = new LinkedHashMap<>();
    for (McpttId name : named) {
      List<McpttId> holders = directory.holdersOf(name);
      if (holders.isEmpty()) {
        boolean unheld = call.toAlias() && !call.fromFocus();
        verdicts.putIfAbsent(
            name,
            unheld
                ? new Refuse(name, Refusal.CALLEE_UNCLEAR)
                : check(call, media, name, call.calledAlias()));
      }
      holders.stream()
          .filter(holder -> isOurs(holder) || mayLeave(call))
          .forEach(holder -> verdicts.putIfAbsent(holder, check(call, media, holder, name)));
    }
    List<Verdict> ringing = toRing(verdicts.values());
    return ringing.isEmpty()
        ? List.of(
            verdicts.values().stream()
                .findFirst()
                .orElse(new Refuse(named.get(0), Refusal.CALLEE_NOT_FOUND)))
        : ringing;
  }

  /** The radios that are free. Only if none is does an urgent call end another, and only one. */
  private List<Verdict> toRing(Collection<Verdict> verdicts) {
    List<Verdict> free =
        verdicts.stream()
            .filter(verdict -> verdict instanceof Ring ring && lines.partyOf(ring.user()).isEmpty())
            .limit(MAX_CALLEES)
            .toList();
    return free.isEmpty()
        ? verdicts.stream().filter(Ring.class::isInstance).limit(1).toList()
        : free;
  }

  private Verdict check(
      PrivateInvitation call, CallTerms media, McpttId user, @Nullable McpttId alias) {
    if (!isOurs(user)) {
      return mayLeave(call)
          ? new Ring(user, null, media.withManualAnswer(call.answerMode() != AnswerMode.AUTO))
          : new Refuse(user, Refusal.CALLEE_NOT_FOUND);
    }
    boolean hasRadio = !directory.radiosOf(user).isEmpty();
    boolean hasClient = clients.isBound(user);
    if (!hasRadio && !hasClient && directory.user(user).isEmpty()) {
      return new Refuse(user, Refusal.CALLEE_NOT_FOUND);
    }
    PrivateProfile profile = directory.privateCallsOf(user);
    AnswerMode setting = clients.answerModeOf(user).orElse(profile.answer());
    boolean ringsAnyway = hasRadio || (hasClient && media.urgency() != Urgency.NORMAL);
    if (!call.firstToAnswer() && setting == null && !ringsAnyway) {
      return new Refuse(user, Refusal.NO_SERVICE_SETTINGS); // step 3
    }
    if (forwarding.ruleOf(user).immediately()) {
      return forward(call, user, Notice.Reason.IMMEDIATE); // step 4
    }
    Radio radio = lines.reach(user).orElse(null);
    if (radio == null && !hasClient) {
      return unreachable(call, user);
    }
    Refusal barred =
        call.origin() == PrivateInvitation.Origin.USER
            ? barring(user, call.caller(), call.firstToAnswer())
            : null;
    if (barred != null) {
      return new Refuse(user, barred);
    }
    Set<McpttId> allowedAliases =
        alias == null ? Set.of() : profile.aliases().getOrDefault(alias, Set.of());
    if (call.toAlias()
        && call.callerAlias() != null
        && !allowedAliases.isEmpty()
        && !allowedAliases.contains(call.callerAlias())) {
      return new Refuse(user, Refusal.MAY_NOT_BE_CALLED_BY_ALIAS); // step 10
    }
    // Steps 12 and 13. Where several ring, the first to answer must be a person.
    AnswerMode mode = call.answerMode() != null ? call.answerMode() : setting;
    CallTerms terms = media.withManualAnswer(mode == AnswerMode.MANUAL || call.firstToAnswer());
    return radio == null ? new Ring(user, null, terms) : connect(call, radio, terms);
  }

  /** Whether we are the user's terminating participating function. */
  boolean isOurs(McpttId user) {
    return directory.isRadioSide(user) || clients.serves(user);
  }

  /** Only our own clients' calls go on to another system. */
  private boolean mayLeave(PrivateInvitation call) {
    return !call.fromFocus() && clients.isBound(call.caller());
  }

  private Verdict connect(PrivateInvitation call, Radio radio, CallTerms terms) {
    McpttId user = radio.user();
    Conversation replaced =
        lines.conversationOf(user).filter(one -> one.isWith(call.replaces())).orElse(null);
    if (replaced != null) {
      return replaced.isDuplex() == terms.isDuplex()
          ? new Replace(replaced, terms)
          : new Incompatible(user, terms, Set.of(Axis.FLOOR_CONTROL));
    }
    Set<Axis> axes = Terms.unsupported(terms, radio, directory.privateCallsOf(user));
    if (!axes.isEmpty()) {
      return new Incompatible(user, terms, axes);
    }
    return lines.canRing(user, terms.urgency())
        ? new Ring(user, radio, terms)
        : new Refuse(user, Refusal.BUSY);
  }

  /** Steps 8 and 9. */
  @Nullable Refusal barring(McpttId user, McpttId caller, boolean firstToAnswer) {
    PrivateProfile profile = directory.privateCallsOf(user);
    if (!profile.allowed()) {
      return Refusal.MAY_NOT_BE_CALLED;
    }
    boolean listed = profile.callers().isEmpty() || profile.callers().contains(caller);
    return listed || firstToAnswer ? null : Refusal.MAY_NOT_BE_CALLED_BY_USER;
  }

  /** Steps 6 and 7. */
  Verdict unreachable(PrivateInvitation call, McpttId user) {
    ForwardingRule rule = forwarding.ruleOf(user);
    if (rule.onNoAnswer()) {
      return forward(call, user, Notice.Reason.NO_ANSWER);
    }
    return rule.whenUnreachable()
        ? forward(call, user, Notice.Reason.USER_NOT_AVAILABLE)
        : new Refuse(user, Refusal.CALLEE_NOT_FOUND);
  }

  /** TNP1, if the user's rule has it run (6.3.2.5). */
  Optional<Duration> noAnswerTime(McpttId user) {
    if (!isOurs(user)) {
      return Optional.of(Dialling.MAX_RINGING);
    }
    return Optional.of(forwarding.ruleOf(user))
        .filter(ForwardingRule::onNoAnswer)
        .map(ForwardingRule::after);
  }

  /** The rule is read afresh: it may have been switched off while the radio rang. */
  Verdict unanswered(PrivateInvitation call, McpttId user) {
    return isOurs(user) && forwarding.ruleOf(user).onNoAnswer()
        ? forward(call, user, Notice.Reason.NO_ANSWER)
        : new Refuse(user, Refusal.NO_ANSWER);
  }

  private Verdict forward(PrivateInvitation call, McpttId user, Notice.Reason reason) {
    return forward(call, user, reason, Objects.requireNonNull(forwarding.ruleOf(user).target()));
  }

  /**
   * An alias of ours is resolved here, since the caller's system has no way to ask who holds it.
   */
  Verdict forward(PrivateInvitation call, McpttId user, Notice.Reason reason, Addressee target) {
    Trail trail = forwarding.extend(call.trail(), user, reason).orElse(null);
    if (trail == null) {
      return new Refuse(user, Refusal.TOO_MANY_FORWARDINGS);
    }
    Addressee resolved =
        lines.choose(target.id(), user, call.caller()).map(Addressee::user).orElse(target);
    return new Forward(user, new Notice.Forward(resolved, reason, trail));
  }
}
