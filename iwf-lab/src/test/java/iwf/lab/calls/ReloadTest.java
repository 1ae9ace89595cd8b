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
import iwf.lab.gateway.FreePorts;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lab.site.Event;
import iwf.lab.usrp.Repeater;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** SIGHUP, on the running gateway. */
class ReloadTest extends GatewayFixture {
  private static final String ROSTER =
      FIRE
          + """
        - id: sip:ems@lmr.example.org
          talkgroups: {repeater: 1}
          members: [sip:alice@mcptt.example.com, sip:bob@mcptt.example.com]
      """;

  private static final List<VoiceFrame> LONG =
      Stream.of(Phrases.ON_SCENE, Phrases.DONT_ENTER)
          .flatMap(phrase -> frames(phrase, Codec.IMBE).stream())
          .toList();

  private ServerGroup fire;
  private Future<?> talking;

  @BeforeEach
  void startWithTwoGroups() throws Exception {
    start("amr-wb", ROSTER);
    awaitAffiliation(1);
    fire = mcptt.group("fire1");
  }

  private void assertReload(String outcome, UnaryOperator<String> edit) throws Exception {
    String line = gateway.reload(edit);
    assertTrue(line.contains(outcome), line);
  }

  private void awaitSpeech() throws Exception {
    CompletableFuture<Void> hearing = new CompletableFuture<>();
    mcptt.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            hearing.complete(null);
          }
        });
    talking = p25.talk(Talk.of(1, 51, LONG));
    await(hearing);
  }

  @Test
  void inMidTransmissionItLosesNoFrameAndWhatItBringsWorks() throws Exception {
    int port = FreePorts.one();
    try (Repeater second = Repeater.start(port)) {
      awaitSpeech();
      assertReload(
          "Radio systems added: north. Groups added: sip:fire2@mcptt.example.com. Groups changed: sip:fire1@mcptt.example.com. Users added: sip:ladder2@lmr.example.org.",
          text ->
              text.replace(
                      "radios:\n",
                      "radios:\n  north: {adapter: usrp, listen: 'udp://127.0.0.1:%d', peer: 'udp://127.0.0.1:%d'}\n"
                          .formatted(port, second.port()))
                  .replace(
                      "users:\n",
                      "users:\n  - {id: 'sip:ladder2@lmr.example.org', units: {p25: 52}}\n")
                  .replace("talkgroups: {p25: 1}", "talkgroups: {p25: 1}\n    name: Renamed")
                  .replace(
                      "groups:\n",
                      "groups:\n  - {id: 'sip:fire2@mcptt.example.com', talkgroups: {p25: 2, north: 1}}\n"));
      await(talking);
      Reception heard = fire.awaitHeard(PATIENCE);
      assertWhole(sound(LONG), sound(heard.frames()));
      double shortened = gateway.metric("iwf_dropped_total", "pause-shortened");
      assertTrue(
          heard.frames().size() + shortened >= LONG.size(), heard.frames().size() + " frames");
      assertEquals(0, gateway.metric("iwf_calls_ended_total"));

      p25.awaitRegistration(2, PATIENCE);
      awaitAffiliation(2);
      await(p25.talk(Talk.of(2, 52, frames(Phrases.RESPONDING, Codec.IMBE))));
      assertHeard(
          McpttId.of("sip:ladder2@lmr.example.org"),
          Phrases.RESPONDING,
          mcptt.group("fire2").awaitHeard(PATIENCE));
      assertWhole(Phrases.RESPONDING, second.awaitHeard(PATIENCE));
    }
  }

  @Test
  void aFileThatCannotBeAppliedChangesNothingAndSaysWhy() throws Exception {
    UnaryOperator<String> rename = text -> text.replace("engine5@", "engine6@");
    assertReload("have faults", text -> rename.apply(text).replace("members:", "membres:"));
    gateway.awaitLog("Did you mean 'members'?", 1, PATIENCE);
    assertReload(
        "Only a restart can change mcptt.county",
        text ->
            text.replace("membres:", "members:")
                .replace("probe_interval: 1s", "probe_interval: 2s"));

    Phone alice = mcptt.phone("alice", EMS);
    await(alice.declare(Urgency.EMERGENCY));
    assertReload(
        "sip:ems@lmr.example.org is in an emergency",
        text ->
            text.replace("probe_interval: 2s", "probe_interval: 1s")
                .replace("sip:ems@", "sip:ambulance@"));

    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    assertEquals(3, gateway.metric("iwf_reloads_total", "refused"));
  }

  @Test
  void membersWhoStayKeepTheirCallAndOneWhoGoesIsReleased() throws Exception {
    Phone alice = mcptt.phone("alice", EMS);
    Phone bob = mcptt.phone("bob", EMS);
    await(alice.affiliate());
    await(bob.affiliate());
    await(alice.call(GroupType.PREARRANGED, false));

    assertReload("Groups changed", text -> text.replace("sip:bob@", "sip:carol@"));
    await(bob.callEnded());
    assertRefused(Refusal.NOT_A_MEMBER, bob.call(GroupType.PREARRANGED, false));
    await(mcptt.phone("carol", EMS).affiliate());
    await(testbed.repeater().talk(frames(Phrases.RESPONDING, Codec.PCM_8K)));
    assertWhole(Phrases.RESPONDING.sound(), sound(alice.awaitHeard(PATIENCE).frames()));
    assertEquals(0, gateway.metric("iwf_calls_ended_total"));
  }

  @Test
  void aSystemThatChangesIsRestartedAndOneThatGoesIsUnkeyed() throws Exception {
    assertReload(
        "Radio systems changed: p25",
        text ->
            text.replace("adapter: p25-issi", "adapter: p25-issi\n    priority: 5")
                .replace("talkgroups: {p25: 1}", "talkgroups: {p25: 1, repeater: 7}")
                .replace("    talkgroups: {repeater: 1}\n", ""));
    gateway.awaitLog("talkgroup 1 is registered", 2, PATIENCE);
    awaitSpeech();
    assertReload(
        "Radio systems removed: repeater",
        text -> text.replace(", repeater: 7", "").replaceFirst("  repeater:\n(    .*\n){3}", ""));
    assertTrue(testbed.repeater().awaitHeard(PATIENCE).ended());
    await(talking);
    assertWhole(sound(LONG), sound(fire.awaitHeard(PATIENCE).frames()));
    assertFalse(gateway.get("/metrics").body().contains("iwf_radio_link_up{system=\"repeater\"}"));
  }
}
