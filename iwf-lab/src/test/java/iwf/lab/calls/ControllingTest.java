package iwf.lab.calls;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.Reception;
import iwf.lab.site.Event;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Groups that the gateway defines. */
class ControllingTest extends GatewayFixture {
  private static final String GROUP =
      USERS
          + """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1, repeater: 1}
          members:
            - sip:alice@mcptt.example.com
            - sip:bob@mcptt.example.com
            - {id: "sip:dispatch@mcptt.example.com", priority: 10}
      """;

  private Phone affiliated(String name) throws Exception {
    Phone phone = mcptt.phone(name, EMS);
    await(phone.affiliate());
    return phone;
  }

  @Test
  void aRadioCallsEveryMemberAndTheOtherSystemAndTheCallEndsAfterItsHangTime() throws Exception {
    start("amr-wb", GROUP + "    hang_time: 1s\n");
    Phone alice = affiliated("alice");
    Phone bob = affiliated("bob");

    await(p25.talk(radio(51, Phrases.DONT_ENTER)));
    assertHeard(ENGINE_5, Phrases.DONT_ENTER, alice.awaitHeard(PATIENCE));
    assertHeard(ENGINE_5, Phrases.DONT_ENTER, bob.awaitHeard(PATIENCE));
    assertWhole(Phrases.DONT_ENTER, testbed.repeater().awaitHeard(PATIENCE));

    await(alice.callEnded());
    await(bob.callEnded());
    assertEquals(0, gateway.metric("iwf_calls_active"));
  }

  @Test
  void aPhoneReachesPhonesUntouchedAndBothRadioSystems() throws Exception {
    start("amr-wb", GROUP);
    Phone dispatch = affiliated("dispatch");
    Phone bob = affiliated("bob");
    p25.delayGrants(Duration.ofMillis(700), true);
    List<VoiceFrame> spoken = frames(Phrases.DONT_ENTER, Codec.AMR_WB);

    await(dispatch.call(GroupType.PREARRANGED, false));
    await(dispatch.talk(spoken));
    Reception heard = bob.awaitHeard(PATIENCE);
    assertHeard(DISPATCH, Phrases.DONT_ENTER, heard);
    assertArrayEquals(spoken.get(10).data(), heard.frames().get(10).data());
    assertHeard(1000, Phrases.DONT_ENTER, p25.awaitHeard(PATIENCE));
    assertWhole(Phrases.DONT_ENTER, testbed.repeater().awaitHeard(PATIENCE));
  }

  @Test
  void aMemberWhoAffiliatesDuringACallIsInvited() throws Exception {
    start("amr-wb", GROUP);
    await(affiliated("alice").call(GroupType.PREARRANGED, false));
    Phone late = affiliated("bob");

    await(testbed.repeater().talk(frames(Phrases.RESPONDING, Codec.PCM_8K), 2));
    assertHeard(
        McpttId.of("sip:repeater@lmr.example.org"), Phrases.RESPONDING, late.awaitHeard(PATIENCE));
    assertEquals(1, gateway.metric("iwf_transmissions_total"));
  }

  @Test
  void anEqualWaitsInTheQueueAndADispatcherInterrupts() throws Exception {
    start("amr-wb", GROUP);
    Phone alice = affiliated("alice");
    Phone bob = affiliated("bob");
    Phone dispatch = affiliated("dispatch");
    dispatch.setPriority(10);
    List<VoiceFrame> lengthy =
        frames(Phrases.ON_SCENE.sound().slice(Duration.ZERO, Duration.ofSeconds(15)), Codec.AMR_WB);
    List<VoiceFrame> urgent = frames(Phrases.DONT_ENTER, Codec.AMR_WB);
    List<VoiceFrame> patient = frames(Phrases.RESPONDING, Codec.AMR_WB);
    CountDownLatch listening = new CountDownLatch(2);
    mcptt.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            listening.countDown();
          }
        });

    await(alice.call(GroupType.PREARRANGED, false));
    Future<List<Long>> interrupted = alice.talk(lengthy);
    assertTrue(listening.await(PATIENCE.toSeconds(), SECONDS));
    Future<List<Long>> queued = bob.talk(patient);
    await(dispatch.talk(urgent));

    assertTrue(await(interrupted).size() < lengthy.size());
    assertEquals(patient.size(), await(queued).size());
    assertHeard(DISPATCH, Phrases.DONT_ENTER, alice.awaitHeard(PATIENCE));
    assertHeard(bob.id(), Phrases.RESPONDING, alice.awaitHeard(PATIENCE));
  }

  @Test
  void inABroadcastOnlyTheCallerTalks() throws Exception {
    start("amr-wb", GROUP);
    Phone dispatch = affiliated("dispatch");
    Phone bob = affiliated("bob");

    await(dispatch.call(GroupType.PREARRANGED, true));
    await(dispatch.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(DISPATCH, Phrases.RESPOND, bob.awaitHeard(PATIENCE));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
    assertRefused("Floor Deny 5", bob.talk(frames(Phrases.RESPONDING, Codec.AMR_WB)));
  }

  @Test
  void aChatGroupIsJoinedWithoutAffiliating() throws Exception {
    start("amr-wb", GROUP + "    type: chat\n");
    Phone alice = mcptt.phone("alice", EMS);
    assertRefused(Refusal.GROUP_IS_CHAT, alice.call(GroupType.PREARRANGED, false));
    await(alice.call(GroupType.CHAT, false));

    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, alice.awaitHeard(PATIENCE));
  }

  @Test
  void refusesWithTheCause() throws Exception {
    start("amr-wb", GROUP);
    McpttId unknown = McpttId.of("sip:police@lmr.example.org");
    assertRefused(
        Refusal.UNKNOWN_GROUP, mcptt.phone("alice", unknown).call(GroupType.PREARRANGED, false));
    assertRefused(
        Refusal.NOT_A_MEMBER, mcptt.phone("stranger", EMS).call(GroupType.PREARRANGED, false));
    assertRefused(
        Refusal.GROUP_IS_PREARRANGED, mcptt.phone("alice", EMS).call(GroupType.CHAT, false));
    assertRefused(
        Refusal.NOT_AFFILIATED, mcptt.phone("alice", EMS).call(GroupType.PREARRANGED, false));
    assertEquals(0, gateway.metric("iwf_media_port_pairs"));
  }
}
