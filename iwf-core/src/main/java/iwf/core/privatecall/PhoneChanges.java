package iwf.core.privatecall;

import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.emergency.Verdict;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The re-INVITEs that upgrade and cancel on a phone's leg of a private call, in both directions.
 */
final class PhoneChanges {
  /** A change of ours that awaits its answer. */
  private record Sent(Urgency asked, Condition before) {}

  private final CallEmergency emergency;
  private final McpttId phone;
  private final Party other;
  private final Dialog dialog;
  private final boolean weControl;

  /** Signalling answers each in turn, and bounds how many wait. */
  private final Deque<Sent> sent = new ArrayDeque<>();

  /** Our last upgrade got no clear answer, so the other party's next word of it repeats it. */
  private boolean inDoubt;

  PhoneChanges(
      CallEmergency emergency, McpttId phone, Party other, Dialog dialog, boolean weControl) {
    this.emergency = emergency;
    this.phone = phone;
    this.other = other;
    this.dialog = dialog;
    this.weControl = weControl;
  }

  /** Takes the indicators of the phone's INVITE or re-INVITE. */
  Verdict requested(Indicators asked) {
    if (weControl) {
      return emergency.decide(phone, asked);
    }
    emergency.believe(phone, asked);
    return Verdict.AS_ASKED;
  }

  /** A controlling function may repeat the other party's own change back to us. */
  Verdict requested(Change change) {
    if (!weControl && other.id().equals(change.user())) {
      return Verdict.AS_ASKED;
    }
    Condition before = emergency.condition();
    Verdict verdict = requested(change.indicators());
    other.otherChanged(before, emergency.condition());
    return verdict;
  }

  /** The call may be more urgent than the other party has asked for (TS 24.379 6.3.3.1.18). */
  void reported(Indicators standing) {
    if (!weControl && standing.declared().outranks(emergency.condition().urgency())) {
      Condition before = emergency.condition();
      emergency.believe(phone, standing.withAlert(null));
      other.otherChanged(before, emergency.condition());
    }
  }

  void otherChanged(Condition before, Condition now) {
    if (now.isNormal() && !before.isNormal()) {
      send(Indicators.cancelling(before.urgency()), before);
    } else if (now.isNewerThan(before) || (inDoubt && now.of(other.id()) != Urgency.NORMAL)) {
      send(Indicators.declaring(now.urgency()), before);
    }
  }

  /** A user whose upgrade is refused is in trouble all the same, so its side stays as it is. */
  void answered(@Nullable Refusal refusal) {
    Sent change = sent.poll();
    if (change == null || refusal == null) {
      return;
    }
    emergency.journal().urgencyRefused(other.id(), change.asked(), refusal);
    if (change.asked() != Urgency.NORMAL) {
      inDoubt = refusal != Refusal.URGENCY_NOT_ALLOWED;
    } else if (!weControl && refusal == Refusal.URGENCY_NOT_ALLOWED) {
      emergency.restore(change.before());
    }
  }

  private void send(Indicators indicators, Condition before) {
    inDoubt = false;
    sent.add(new Sent(indicators.declared(), before));
    dialog.change(new Change(other.id(), indicators, false));
  }
}
