package iwf.config;

import iwf.core.directory.FloorRules;
import iwf.core.directory.PrivateRules;
import java.time.Duration;

/** The {@code private_calls} and {@code limits} sections. */
final class PrivateCallsReader {
  /** A proxy gives up on an INVITE that has rung for three minutes (RFC 3261 16.6, timer C). */
  static final Duration MAX_RING = Duration.ofMinutes(2);

  /** The gateway has no more call legs. */
  private static final int MAX_CALLS = 10_000;

  /** Each adds an identity to a list that must fit in a SIP message. */
  private static final int MAX_FORWARDINGS = 100;

  private PrivateCallsReader() {}

  static PrivateRules read(Section calls, Section limits) {
    PrivateRules usual = PrivateRules.DEFAULT;
    PrivateRules rules =
        new PrivateRules(
            calls.get("max_calls").number(1, MAX_CALLS).orElse(usual.maxCalls()),
            calls.get("ring_time").duration(FloorKeys.SECOND, MAX_RING).orElse(usual.ringTime()),
            FloorKeys.maxDuration(calls).orElse(usual.maxDuration()),
            limits
                .get("immediate_forwardings")
                .number(1, MAX_FORWARDINGS)
                .orElse(usual.immediateForwardings()),
            floor(calls, usual.floor()));
    calls.finish();

    limits.finish();
    return rules;
  }

  private static FloorRules floor(Section keys, FloorRules usual) {
    return new FloorRules(
        FloorKeys.hangTime(keys).orElse(usual.hangTime()),
        FloorKeys.maxTalk(keys).orElse(usual.maxTalk()),
        FloorKeys.maxHold(keys).orElse(usual.maxHold()),
        usual.queueSize(),
        usual.radioPriority(),
        usual.preemptPriority());
  }
}
