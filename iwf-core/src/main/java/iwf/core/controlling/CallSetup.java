package iwf.core.controlling;

import iwf.core.directory.CallRules;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides when a new call has enough people to start (TS 24.379 6.3.3.3). */
final class CallSetup {
  /** What to do now. */
  enum Verdict {
    WAIT,
    START,
    START_WITHOUT_REQUIRED,
    NOBODY_AVAILABLE,
    REQUIRED_MISSING,
    REQUIRED_REFUSED
  }

  /** Radios are there at once. This is how long a call that they could start waits for a phone. */
  static final Duration FIRST_PHONE = Duration.ofSeconds(1);

  private final CallRules rules;
  private final Set<McpttId> awaited = new HashSet<>();
  private final Agenda.Timer tng1;
  private final Agenda.Timer firstPhone;
  private boolean refused;

  CallSetup(Agenda agenda, CallRules rules, List<Member> invitees, Runnable review) {
    this.rules = rules;
    this.tng1 = agenda.timer(review);
    this.firstPhone = agenda.timer(review);
    invitees.stream().filter(Member::required).map(Member::id).forEach(awaited::add);
    firstPhone.start(FIRST_PHONE);
    if (!awaited.isEmpty()) {
      tng1.start(rules.setupTimeout());
    }
  }

  void answered(McpttId member) {
    awaited.remove(member);
  }

  void failed(McpttId member) {
    refused |= awaited.remove(member);
  }

  /**
   * Weighs who is there, not counting the caller.
   *
   * @param ringing invitations that have no answer yet
   */
  Verdict verdict(int phones, int radioSystems, int ringing) {
    boolean timedOut = !awaited.isEmpty() && !tng1.isRunning();
    if (rules.abandonWithoutRequired() && (refused || timedOut)) {
      return refused ? Verdict.REQUIRED_REFUSED : Verdict.REQUIRED_MISSING;
    }
    if (!awaited.isEmpty() && !timedOut) {
      return Verdict.WAIT;
    }
    if (phones + radioSystems < rules.minimumToStart()) {
      boolean hopeless = phones + radioSystems + ringing < rules.minimumToStart();
      return hopeless ? Verdict.NOBODY_AVAILABLE : Verdict.WAIT;
    }
    if (phones == 0 && ringing > 0 && firstPhone.isRunning()) {
      return Verdict.WAIT;
    }
    return refused || timedOut ? Verdict.START_WITHOUT_REQUIRED : Verdict.START;
  }

  void close() {
    tng1.stop();
    firstPhone.stop();
  }
}
