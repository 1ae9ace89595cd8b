package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A regrouped group tells the desk when the controlling system denies the temporary group. */
class MissingRegroupTest {
  private static final McpttId TEMPORARY = McpttId.of("sip:storm@mcptt.test");

  @ParameterizedTest
  @CsvSource({
    "true, UNKNOWN_GROUP, 1",
    "false, NO_SUCH_GROUP, 1",
    "true, UNREACHABLE, 0",
    "false, UNREACHABLE, 0"
  })
  void onlyADenialIsTold(boolean ours, Refusal refusal, int times) {
    Rig rig = ours ? new Rig().controlling() : new Rig().participating();
    rig.group.regroup(TEMPORARY);
    rig.p25.press(Rig.ENGINE_UNIT);
    rig.p25.say("r", 10);
    rig.lastInvited().refuses(refusal);
    assertEquals(times, rig.journal("desk.regroupMissing[" + TEMPORARY + "]").size());
    rig.assertStopsClean();
  }
}
