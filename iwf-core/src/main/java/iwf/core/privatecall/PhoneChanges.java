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
  private final McpttId radio;
  private final Dialog dialog;
  private final boolean weControl;

  /** Signalling answers each in turn, and bounds how many wait. */
  private final Deque<Sent> sent = new ArrayDeque<>();

  /** Our last upgrade got no clear answer, so the radio's next word of it repeats it. */
  private boolean inDoubt;

  PhoneChanges(
      CallEmergency emergency, McpttId phone, McpttId radio, Dialog dialog, boolean weControl) {
    this.emergency = emergency;
    this.phone = phone;
    this.radio = radio;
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

  /** A controlling function may repeat the radio's own change back to us. */
  Verdict requested(Change change) {
    return !weControl && radio.equals(change.user())
        ? Verdict.AS_ASKED
        : requested(change.indicators());
  }

  /** The call may be more urgent than the radio's user has asked for (TS 24.379 6.3.3.1.18). */
  void reported(Indicators standing) {
    if (!weControl && standing.declared().outranks(emergency.condition().urgency())) {
      emergency.believe(phone, standing.withAlert(null));
    }
  }

  void radioChanged(Condition before, Condition now) {
    if (now.isNormal() && !before.isNormal()) {
      send(Indicators.cancelling(before.urgency()), before);
    } else if (now.isNewerThan(before) || (inDoubt && now.of(radio) != Urgency.NORMAL)) {
      send(Indicators.declaring(now.urgency()), before);
    }
  }

  /** A radio whose upgrade is refused is in trouble all the same, so its side stays as it is. */
  void answered(@Nullable Refusal refusal) {
    Sent change = sent.poll();
    if (change == null || refusal == null) {
      return;
    }
    emergency.journal().urgencyRefused(radio, change.asked(), refusal);
    if (change.asked() != Urgency.NORMAL) {
      inDoubt = refusal != Refusal.URGENCY_NOT_ALLOWED;
    } else if (!weControl && refusal == Refusal.URGENCY_NOT_ALLOWED) {
      emergency.restore(change.before());
    }
  }

  private void send(Indicators indicators, Condition before) {
    inDoubt = false;
    sent.add(new Sent(indicators.declared(), before));
    dialog.change(new Change(radio, indicators, false));
  }
}
