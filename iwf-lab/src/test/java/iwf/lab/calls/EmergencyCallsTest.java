package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.radio.Heard;
import iwf.lab.site.Event;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Emergency group calls between phones and P25 radios, with the gateway in either role. */
class EmergencyCallsTest extends GatewayFixture {
  private static final String OUR_GROUP =
      USERS
          + """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1}
          members: ["sip:dispatch@mcptt.example.com", "sip:bob@mcptt.example.com"]
      """;

  private final List<VoiceFrame> lengthy =
      frames(Phrases.ON_SCENE.sound().slice(Duration.ZERO, Duration.ofSeconds(15)), Codec.AMR_WB);
  private final List<VoiceFrame> brief = frames(Phrases.RESPONDING, Codec.AMR_WB);

  /** Once radios hear the phone, one of them keys up in an emergency, and cuts it short. */
  private void interrupt(Supplier<Future<List<Long>>> phoneTalks) throws Exception {
    CompletableFuture<Void> hearing = new CompletableFuture<>();
    p25.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            hearing.complete(null);
          }
        });
    Future<List<Long>> phone = phoneTalks.get();
    await(hearing);
    await(p25.talk(radio(51, Phrases.DONT_ENTER).emergency()));
    assertTrue(await(phone).size() < lengthy.size() / 2, "the phone talked on");
    assertEquals(Urgency.NORMAL, p25.awaitHeard(PATIENCE).talker().urgency());
  }

  private void assertRadiosHearAnEmergency() throws Exception {
    p25.awaitEmergencyCall(1, true, PATIENCE);
    Heard heard = p25.awaitHeard(PATIENCE);
    assertHeard(1000, Phrases.RESPONDING, heard);
    assertEquals(Urgency.EMERGENCY, heard.talker().urgency());
  }

  private Phone onOurGroup(String name) throws Exception {
    Phone phone = mcptt.phone(name, EMS);
    await(phone.affiliate());
    return phone;
  }

  @Test
  void asControllingFunction() throws Exception {
    start("amr-wb", OUR_GROUP);
    Phone dispatch = onOurGroup("dispatch");
    Phone bob = onOurGroup("bob");

    await(dispatch.declare(Urgency.EMERGENCY));
    assertEquals(Optional.of(DISPATCH), bob.awaitUrgency(Urgency.EMERGENCY, PATIENCE));
    await(dispatch.talk(brief));
    assertRadiosHearAnEmergency();
    await(dispatch.cancel(Urgency.EMERGENCY));
    bob.awaitUrgency(Urgency.NORMAL, PATIENCE);
    p25.awaitEmergencyCall(1, false, PATIENCE);

    interrupt(() -> dispatch.talk(lengthy));
    assertEquals(Optional.of(ENGINE_5), dispatch.awaitUrgency(Urgency.EMERGENCY, PATIENCE));
    assertHeard(ENGINE_5, Phrases.DONT_ENTER, dispatch.awaitHeard(PATIENCE));
  }

  @Test
  void asParticipatingFunction() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");

    await(fire.declare(DISPATCH, Urgency.EMERGENCY));
    await(fire.talk(DISPATCH, brief));
    assertRadiosHearAnEmergency();
    await(fire.cancel(DISPATCH, Urgency.EMERGENCY));
    p25.awaitEmergencyCall(1, false, PATIENCE);

    interrupt(() -> fire.talk(DISPATCH, lengthy));
    assertEquals(Optional.of(ENGINE_5), fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE));
    assertHeard(ENGINE_5, Phrases.DONT_ENTER, fire.awaitHeard(PATIENCE));
  }
}
