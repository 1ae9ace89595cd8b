package iwf.core.controlling;

import iwf.core.directory.CallRules;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.radio.Radios;
import iwf.core.signalling.Dialog;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides when a new call has enough people to start (TS 24.379 6.3.3.3). */
final class CallSetup {
  /** What to do now. */
  enum Verdict {
    WAIT,
    START,
    START_WITHOUT_REQUIRED,
    NOBODY_AVAILABLE,
    REQUIRED_MISSING,
    REQUIRED_REFUSED;

    boolean isForRequiredMembers() {
      return this == START_WITHOUT_REQUIRED || this == REQUIRED_MISSING || this == REQUIRED_REFUSED;
    }
  }

  /**
   * Who is there, not counting the caller.
   *
   * @param ringing invitations that have no answer yet
   */
  record Count(int phones, int radioChannels, int ringing) {}

  /** Radios are there at once. This is how long a call that they could start waits for a phone. */
  static final Duration FIRST_PHONE = Duration.ofSeconds(1);

  private final GroupContext context;
  private final CallRules rules;
  private final Radios radios;
  private final List<McpttId> requiredRadios;

  /** Invited, and have not said yes. */
  private final Set<McpttId> silent = new LinkedHashSet<>();

  /** Required, and have said nothing. */
  private final Set<McpttId> awaited = new HashSet<>();

  /** Required, and have said no. */
  private final Set<McpttId> refused = new HashSet<>();

  private final Agenda.Timer tng1;
  private final Agenda.Timer firstPhone;

  /** The leg on which the first required member refused, if it had one. */
  private @Nullable Dialog refusal;

  /**
   * Starts TNG1, before anybody is invited.
   *
   * @param requiredRadios radios' users and systems' stand-ins, who answer by being within reach
   */
  CallSetup(
      GroupContext context,
      Radios radios,
      List<Member> invitees,
      List<McpttId> requiredRadios,
      Runnable review) {
    this.context = context;
    this.rules = context.profile().call();
    this.radios = radios;
    this.requiredRadios = requiredRadios;
    this.tng1 = context.agenda().timer(review);
    this.firstPhone = context.agenda().timer(review);
    invitees.forEach(member -> silent.add(member.id()));
    invitees.stream().filter(Member::required).map(Member::id).forEach(awaited::add);
    firstPhone.start(FIRST_PHONE);
    tng1.start(rules.setupTimeout());
  }

  /** Whether TNG1 has doomed the call, which now waits only for the minimum. */
  boolean isDoomed() {
    return rules.abandonWithoutRequired()
        && !tng1.isRunning()
        && isMissing()
        && context.condition().urgency() != Urgency.EMERGENCY;
  }

  private boolean isMissing() {
    return !awaited.isEmpty() || !requiredRadios.stream().allMatch(radios::reach);
  }

  boolean hasTime() {
    return tng1.isRunning();
  }

  boolean hasRequired() {
    return !awaited.isEmpty() || !requiredRadios.isEmpty();
  }

  /** A non-controlling function's own required members make it one. */
  void require(McpttId invitee) {
    if (silent.contains(invitee)) {
      awaited.add(invitee);
    }
  }

  void answered(McpttId member) {
    silent.remove(member);
    awaited.remove(member);
    refused.remove(member);
  }

  /** After TNG1, a refusal is just one more answer that did not come. */
  void failed(McpttId member, @Nullable Dialog leg) {
    if (tng1.isRunning() && awaited.remove(member)) {
      refusal = refused.isEmpty() ? leg : refusal;
      refused.add(member);
    }
  }

  @Nullable Dialog refusal() {
    return refusal;
  }

  /** Everybody who was asked for and is not there. */
  List<McpttId> absent() {
    return Stream.concat(
            silent.stream(), requiredRadios.stream().filter(user -> !radios.reach(user)))
        .toList();
  }

  Verdict verdict(Count count) {
    int present = count.phones() + count.radioChannels();
    boolean missing = isMissing();
    boolean incomplete = missing || !refused.isEmpty();
    Verdict start = incomplete ? Verdict.START_WITHOUT_REQUIRED : Verdict.START;
    if (context.condition().urgency() == Urgency.EMERGENCY) {
      // One listener is enough: no rule of the group's may hold an emergency up, or abandon it.
      return present > 0 ? start : count.ringing() > 0 ? Verdict.WAIT : Verdict.NOBODY_AVAILABLE;
    }
    if (rules.abandonWithoutRequired() && !refused.isEmpty()) {
      return Verdict.REQUIRED_REFUSED;
    }
    // After a required member's refusal, TNG1 runs on for everybody who still rings.
    if (tng1.isRunning() && (missing || (incomplete && count.ringing() > 0))) {
      return Verdict.WAIT;
    }
    boolean tooFew = present < rules.minimumToStart();
    if (tooFew && present + count.ringing() >= rules.minimumToStart()) {
      return Verdict.WAIT;
    }
    if (missing && rules.abandonWithoutRequired()) {
      return Verdict.REQUIRED_MISSING;
    }
    if (tooFew) {
      return Verdict.NOBODY_AVAILABLE;
    }
    return count.phones() == 0 && count.ringing() > 0 && firstPhone.isRunning()
        ? Verdict.WAIT
        : start;
  }

  void close() {
    tng1.stop();
    firstPhone.stop();
  }
}
