package iwf.core.sim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SimulationTest {
  private static final int HOURS = 1_000;

  /** Each must happen in the thousand hours, or the checks say nothing of it. */
  private static final String PROCEDURES =
      """
      controlled: talkStarted; controlled: overridden; controlled: absent; controlled: affiliation
      controlled: callEnded HANG_TIME; controlled: callEnded MAX_DURATION; controlled: callEnded REGROUPED
      controlled: radioNotHeard BUSY; controlled: radioNotHeard PREEMPTED; controlled: radioNotHeard TOO_LONG
      participating: talkStarted; participating: affiliation; participating: callEnded NO_ANSWER
      participating: radioNotHeard BUSY; participating: radioNotHeard PREEMPTED; participating: condition
      floor: granted; floor: denied; floor: queued; floor: revoked; subscription: ended with its call
      private INVITE: accepted; radio's call: accepted; private: talkStarted; private: renegotiated
      private: condition; private: callEnded PREEMPTED; private: forwarded; called: FORWARDED
      forwarding rule: accepted; transfer: done; transfer: failed; call-back: accepted; call-back: radio rung
      emergency: declared by a radio; emergency: alert seen through to the end; re-INVITE: accepted
      radio's alarm: accepted; phone's alert: accepted; alert: repeated; alert: ended; tone: played
      radio's ad hoc alarm: accepted; phone's ad hoc alert: accepted; ad hoc group: talkStarted
      regroups: regrouped; regroups: removed; regroup: talkStarted; invited: FUNCTION; invited: UPLINK
      radio: talkgroup borrowed; radio: called into a group
      remote request: done; remote response: passed on; location: reported; location: reported unasked
      alias binding: accepted; operator: reloaded; operator: cut off; controlled: radioNotHeard REVOKED
      fault: datagram lost; fault: datagram duplicated; fault: datagram late; fault: SIP timeout
      fault: request sent twice; fault: radio's terminator lost; fault: key-up unanswered
      fault: radio link down; fault: partition; fault: write failed; fault: no media ports
      full: CALLS; full: TALK_PATHS; full: PORTS; controlled: callEnded PREEMPTED
      fault: MCPTT system restarted; fault: gateway killed; fault: gateway stopped
      """;

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void aThousandHoursBreakNoInvariantAndReachEveryProcedure() {
    Simulate.Result result = Simulate.run(0, HOURS);

    assertEquals(
        List.of(),
        result.violations().values().stream().map(Violation::getMessage).toList(),
        "scripts/simulate replay SEED shows each");
    Tally tally = result.tally();
    assertEquals(
        List.of(),
        Stream.of(PROCEDURES.split("; |\\n")).filter(what -> tally.of(what) < 20).toList(),
        "reached too seldom");
    assertTrue(
        tally.of("traffic: radio key-ups") + tally.of("traffic: MCPTT key-ups") > 200 * HOURS,
        "the hours are too quiet");
  }

  /** Another JVM has other identity hashes, and iterates {@code Set.of} in another order. */
  @Test
  void aSeedReplaysInAnotherProcess() throws Exception {
    List<String> trace = new ArrayList<>();
    Tally tally = new Simulation(7, trace::add).run();
    trace.addAll(tally.toString().lines().toList());

    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process other =
        new ProcessBuilder(
                java,
                "-cp",
                System.getProperty("java.class.path"),
                Simulate.class.getName(),
                "replay",
                "7")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      assertIterableEquals(trace, other.inputReader().lines().toList());
    } finally {
      other.destroy();
    }
  }
}
