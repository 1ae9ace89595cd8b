package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.GatewayProcess;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lab.radio.Heard;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import java.nio.file.Files;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Regroups that SIPp asks for, and the speech that then passes between the groups. */
class RegroupTest extends GatewayFixture {
  private static final McpttId RESCUE = McpttId.of("sip:rescue@lmr.example.org");
  private static final McpttId STORM = McpttId.of("sip:storm@lmr.example.org");
  private static final McpttId PATROL = McpttId.of("sip:patrol@state.example.net");
  private static final McpttId FLOOD = McpttId.of("sip:flood@state.example.net");
  private static final String DISPATCHER =
      """
      users:
        - {id: "sip:dispatch@mcptt.example.com", units: {p25: 1000}, may: [emergency, regroup]}
      """;
  private static final String ROSTER =
      DISPATCHER
          + """
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}}
      groups:
        - {id: "sip:template@lmr.example.org", preconfigured: true}
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1}
          members: ["sip:alice@mcptt.example.com"]
        - id: sip:rescue@lmr.example.org
          talkgroups: {repeater: 1}
          members: ["sip:bob@mcptt.example.com"]
      """;

  private Logged ask(Testbed at, McpttId sender, String action, McpttId id, Object... groups)
      throws Exception {
    return new SippMessage(sender).regroup(action, id, groups).send(folder, at);
  }

  private static String peer(String domain, Testbed gateway) {
    return """
        mcptt:
          other:
            address: udp://127.0.0.1:%d
            domain: %s
            controlling: sip:iwf@%<s
            probe_interval: 1s
        """
        .formatted(gateway.sipPort(), domain);
  }

  @Test
  void twoGroupsTalkAsOneAcrossARestartUntilTheRegroupIsRemoved() throws Exception {
    start("amr-wb", ROSTER);
    Phone alice = mcptt.phone("alice", EMS);
    ask(testbed, alice.id(), "create", STORM, EMS, RESCUE).assertWarning(160);
    ask(testbed, DISPATCH, "remove", STORM).assertWarning(163);
    ask(testbed, DISPATCH, "create", STORM, EMS, RESCUE).assertStatus(200);

    gateway.close();
    startGateway(testbed.settings() + ROSTER);
    ask(testbed, DISPATCH, "create", STORM, EMS).assertWarning(165);
    await(alice.affiliate());
    await(mcptt.phone("bob", RESCUE).affiliate());
    assertRefused(Refusal.GROUP_REGROUPED, alice.call(GroupType.PREARRANGED, false));
    Phone aliceInStorm = mcptt.phone("alice", STORM);
    Phone bobInStorm = mcptt.phone("bob", STORM);
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, bobInStorm.awaitHeard(PATIENCE));
    assertHeard(ENGINE_5, Phrases.RESPONDING, aliceInStorm.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPONDING, testbed.repeater().awaitHeard(PATIENCE));
    await(bobInStorm.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertWhole(Phrases.RESPOND, p25.awaitHeard(PATIENCE));

    await(bobInStorm.declare(Urgency.EMERGENCY));
    ask(testbed, DISPATCH, "remove", STORM).assertWarning(169);
    await(bobInStorm.cancel(Urgency.EMERGENCY));
    ask(testbed, alice.id(), "remove", STORM).assertWarning(161);
    ask(testbed, DISPATCH, "remove", STORM).assertStatus(200);
    await(bobInStorm.callEnded());
    await(alice.call(GroupType.PREARRANGED, false));
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, alice.awaitHeard(PATIENCE));
    await(alice.declare(Urgency.EMERGENCY));
    ask(testbed, DISPATCH, "create", STORM, EMS, RESCUE).assertWarning(166);
  }

  /** The state's gateway controls, and also carries one of the other's groups as a member. */
  @Test
  void oneGatewayControlsAndAnotherIsNonControlling() throws Exception {
    try (Testbed state = new Testbed("amr-wb")) {
      testbed = new Testbed("amr-wb");
      mcptt = testbed.startMcptt();
      startGateway(
          testbed.settings().replace("mcptt:\n", peer(FLOOD.domain(), state))
              + ROSTER.replace("[\"sip:alice", "[\"sip:iwf@state.example.net\", \"sip:alice"));
      GatewayProcess other =
          state.startGateway(
              Files.createDirectory(folder.resolve("other")),
              state
                      .settings()
                      .replace(EMS.domain(), FLOOD.domain())
                      .replace("mcptt:\n", peer(EMS.domain(), testbed))
                  + DISPATCHER
                  + """
                  groups:
                    - {id: "sip:template@state.example.net", preconfigured: true}
                    - {id: "sip:patrol@state.example.net", talkgroups: {p25: 1}}
                    - {id: "sip:ems@lmr.example.org", talkgroups: {repeater: 1}}
                  """);
      try {
        other.awaitLog("talkgroup 1 is registered", 1, PATIENCE);
        other.awaitLog("sip:iwf@state.example.net is affiliated", 1, PATIENCE);
        talkAcrossGateways(state, other);
        assertFalse(other.log().contains(" ERROR "));
      } catch (Exception | AssertionError e) {
        throw new AssertionError("The controlling gateway's log:\n" + other.log(), e);
      }
    }
  }

  private void talkAcrossGateways(Testbed state, GatewayProcess other) throws Exception {
    Phone alice = mcptt.phone("alice", EMS);
    await(alice.affiliate());
    ask(state, DISPATCH, "create", FLOOD, PATROL, "sip:west@lmr.example.org").assertWarning(163);
    ask(state, DISPATCH, "create", FLOOD, PATROL, EMS).assertStatus(200);
    assertRefused(Refusal.GROUP_REGROUPED, alice.call(GroupType.PREARRANGED, false));
    ask(testbed, DISPATCH, "create", STORM, EMS, RESCUE).assertWarning(148);

    Phone aliceInFlood = mcptt.phone("alice", FLOOD);
    aliceInFlood.callThrough(EMS);
    await(aliceInFlood.call(GroupType.PREARRANGED, false));
    await(aliceInFlood.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertArrived(Phrases.RESPOND, state.p25().awaitHeard(PATIENCE));
    assertArrived(Phrases.RESPOND, p25.awaitHeard(PATIENCE));
    assertArrived(Phrases.RESPOND, state.repeater().awaitHeard(PATIENCE));
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertArrived(Phrases.RESPONDING, state.p25().awaitHeard(PATIENCE));
    assertArrived(Phrases.RESPONDING, state.repeater().awaitHeard(PATIENCE));
    await(state.repeater().talk(frames(Phrases.RESPOND, Codec.PCM_8K), 2));
    assertArrived(Phrases.RESPOND, state.p25().awaitHeard(PATIENCE));
    assertArrived(Phrases.RESPOND, p25.awaitHeard(PATIENCE));

    ask(state, DISPATCH, "remove", FLOOD).assertStatus(200);
    gateway.awaitLog("the regroup is removed", 1, PATIENCE);
    await(aliceInFlood.callEnded());
    await(alice.call(GroupType.PREARRANGED, false));
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertEquals(ENGINE_5, alice.awaitHeard(PATIENCE).talker());
    assertArrived(Phrases.RESPONDING, state.repeater().awaitHeard(PATIENCE));

    // A call in progress becomes part of the temporary group's.
    ask(state, DISPATCH, "create", FLOOD, PATROL, EMS).assertStatus(200);
    // Alice is not of the system that speaks for her, and so is renamed.
    other.awaitLog(FLOOD + ": call started by sip:alice%40mcptt.example.com@", 2, PATIENCE);
    await(alice.talk(frames(Phrases.RESPONDING, Codec.AMR_WB)));
    assertArrived(Phrases.RESPONDING, state.p25().awaitHeard(PATIENCE));
    assertArrived(Phrases.RESPONDING, p25.awaitHeard(PATIENCE));
    ask(state, DISPATCH, "remove", FLOOD).assertStatus(200);
    await(alice.callEnded());

    // And the controlling side starts a call.
    ask(state, DISPATCH, "create", FLOOD, PATROL, EMS).assertStatus(200);
    await(state.p25().talk(radio(77, Phrases.RESPOND)));
    assertArrived(Phrases.RESPOND, p25.awaitHeard(PATIENCE));
  }

  /**
   * By its length: a busy machine makes gaps on so long a path, and they are filled with silence.
   */
  private static void assertArrived(Phrases phrase, Heard heard) {
    Duration spoken = phrase.sound().duration();
    Duration length = sound(heard.frames()).duration();
    assertTrue(
        heard.ended() && length.compareTo(spoken.multipliedBy(3).dividedBy(4)) > 0,
        length + " of " + spoken);
  }
}
