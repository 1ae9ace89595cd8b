package iwf.server.meters;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.journal.Journal;
import iwf.core.journal.PrivateJournal;
import iwf.core.journal.Trace;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import iwf.server.history.PrivateTracers;
import iwf.server.history.Tracer;
import iwf.server.logs.CallLog;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts what becomes of private calls into the log and the metrics. */
public record PrivateCallJournal(
    Meters meters, Function<McpttId, CallJournal.Overhearing> overhearing, PrivateTracers tracers)
    implements PrivateJournal {
  private static final Logger log = LoggerFactory.getLogger(PrivateCallJournal.class);

  public PrivateCallJournal(Meters meters, Function<McpttId, CallJournal.Overhearing> overhearing) {
    this(meters, overhearing, meters.records().privateCalls());
  }

  @Override
  public Trace attempted(McpttId caller, @Nullable McpttId callee) {
    return tracers.attempted(caller, callee);
  }

  @Override
  public Trace traceOf(McpttId caller, McpttId callee) {
    return tracers.of(caller, callee);
  }

  @Override
  public Journal of(McpttId user, McpttId other) {
    return new CallJournal(user, meters, tracers.between(user, other))
        .overheardBy(overhearing.apply(user));
  }

  @Override
  public void notConnected(McpttId caller, @Nullable McpttId callee, Refusal refusal) {
    meters.privateCallFailed(refusal);
    Tracer call = tracers.of(caller, callee);
    call.failed(refusal);
    logOf(call)
        .info(
            "Private call from {}{} is not connected: {}",
            caller,
            callee == null ? "" : " to " + callee,
            Meters.label(refusal));
  }

  @Override
  public void forwarded(McpttId caller, McpttId callee, Notice.Forward forward) {
    meters.forwarded(forward.reason());
    Tracer call = tracers.of(caller, callee);
    call.forwarded(callee, forward.target().id());
    logOf(call)
        .info(
            "Private call from {} to {} is forwarded to {}: {}",
            caller,
            callee,
            forward.target().id(),
            Meters.label(forward.reason()));
  }

  @Override
  public void renegotiated(McpttId caller, McpttId callee, CallTerms terms) {
    meters.renegotiated();
    logOf(tracers.of(caller, callee))
        .info("Private call from {} to {} is placed again: {}", caller, callee, terms);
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

  private static CallLog logOf(Tracer call) {
    return new CallLog(log, call::callId, call::isUrgent);
  }
}
