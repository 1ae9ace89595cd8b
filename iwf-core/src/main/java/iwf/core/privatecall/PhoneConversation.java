package iwf.core.privatecall;

import iwf.core.capacity.Claim;
import iwf.core.directory.McpttId;
import iwf.core.journal.CallEnd;
import iwf.core.signalling.Dialog;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;

/** A call between two phones, of which one or both are clients of ours. */
final class PhoneConversation {
  private final Services services;
  private final PhoneParty caller;
  private final PhoneParty callee;
  private final Claim claim;
  private final CallEmergency emergency;
  private final Agenda.Timer maxDuration;
  private final Agenda.Timer verification;

  PhoneConversation(Services services, PhoneParty caller, PhoneParty callee, Claim claim) {
    this.services = services;
    this.claim = claim;
    this.caller = caller;
    this.callee = callee;
    this.emergency = new CallEmergency(services.context(), callee.id(), claim::rank, caller.id());
    this.maxDuration = services.context().agenda().timer(this::lastedTooLong);
    this.verification = services.context().agenda().timer(this::verify);
  }

  /** Answers the caller. The callee has answered, and was told the call's urgency. */
  void start(CallTerms terms) {
    CallContext context = CallContext.of(services.context(), terms.isDuplex(), emergency);
    services.lines().phoneCalls().add(this);
    claim.whenPreempted(() -> end(CallEnd.PREEMPTED));
    context.journal().callStarted(caller.id());
    maxDuration.start(services.context().rules().maxDuration());
    verification.start(Dialog.VERIFY_EVERY);
    if (caller.isControlledHere() && !terms.isDuplex()) {
      PhonesFloor floor = new PhonesFloor(context, caller, callee, this::end);
      connect(context, terms, floor.caller, floor.callee);
    } else {
      RelayedPath up = new RelayedPath(context, caller, true);
      RelayedPath down = new RelayedPath(context, callee, false);
      up.joinTo(down);
      connect(context, terms, up, down);
    }
  }

  /** The callee comes first, since the caller may be given the floor with its answer. */
  private void connect(
      CallContext context, CallTerms terms, PhoneParty.Path ofCaller, PhoneParty.Path ofCallee) {
    callee.join(context, caller, terms, ofCallee, this::end);
    caller.join(context, callee, terms, ofCaller, this::end);
  }

  boolean has(McpttId user) {
    return caller.id().equals(user) || callee.id().equals(user);
  }

  void verify() {
    caller.verify();
    callee.verify();
    verification.start(Dialog.VERIFY_EVERY);
  }

  private void lastedTooLong() {
    if (emergency.condition().isNormal()) {
      end(CallEnd.MAX_DURATION);
    } else {
      maxDuration.start(services.context().rules().maxDuration());
    }
  }

  void end(CallEnd why) {
    if (services.lines().phoneCalls().remove(this)) {
      maxDuration.stop();
      verification.stop();
      caller.hangUp();
      callee.hangUp();
      emergency.close();
      claim.release();
      emergency.journal().callEnded(why);
    }
  }
}
