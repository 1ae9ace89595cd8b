package iwf.server.meters;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.journal.Journal;
import iwf.core.journal.PrivateJournal;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what becomes of private calls into the log and the metrics. */
public record PrivateCallJournal(
    Meters meters, Function<McpttId, CallJournal.Overhearing> overhearing)
    implements PrivateJournal {
  private static final Logger log = LoggerFactory.getLogger(PrivateCallJournal.class);

  @Override
  public Journal of(McpttId user) {
    return new CallJournal(user, meters).overheardBy(overhearing.apply(user));
  }

  @Override
  public void notConnected(McpttId caller, @Nullable McpttId callee, Refusal refusal) {
    meters.privateCallFailed(refusal);
    log.info(
        "Private call from {}{} is not connected: {}",
        caller,
        callee == null ? "" : " to " + callee,
        Meters.label(refusal));
  }

  @Override
  public void forwarded(McpttId caller, McpttId callee, Notice.Forward forward) {
    meters.forwarded(forward.reason());
    log.info(
        "Private call from {} to {} is forwarded to {}: {}",
        caller,
        callee,
        forward.target().id(),
        Meters.label(forward.reason()));
  }

  @Override
  public void renegotiated(McpttId caller, McpttId callee, CallTerms terms) {
    meters.renegotiated();
    log.info("Private call from {} to {} is placed again: {}", caller, callee, terms);
  }

  @Override
  public void ruleChanged(McpttId user, McpttId by, ForwardingRule rule) {
    Addressee target = rule.target();
    if (target == null || !rule.isOn()) {
      log.info("{}: forwarding is switched off by {}", user, by);
    } else {
      String when =
          rule.immediately() ? "at once" : rule.onNoAnswer() ? "on no answer" : "when unreachable";
      log.info("{}: forwarding to {} {} is set by {}", user, target.id(), when, by);
    }
  }

  @Override
  public void noticeFailed(Notice notice, Refusal refusal) {
    meters.drops("sip").accept("message_undelivered");
    log.warn(
        "{}: {} could not be sent to {}: {}",
        notice.sender(),
        notice.content().getClass().getSimpleName(),
        notice.recipient(),
        Meters.label(refusal));
  }
}
