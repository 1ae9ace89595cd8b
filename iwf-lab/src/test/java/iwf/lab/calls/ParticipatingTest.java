package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.lab.mcptt.Reception;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.Talk;
import iwf.lab.site.Event;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Groups that the MCPTT system defines. */
class ParticipatingTest extends GatewayFixture {
  @ParameterizedTest
  @CsvSource({
    "amr-wb, AMR-WB, 16000",
    "amr-wb-octet-aligned, AMR-WB, 16000",
    "pcmu, PCMU, 8000",
    "pcma, PCMA, 8000"
  })
  void eitherSideStartsACallAndTheOtherAnswers(String setting, String name, int rate)
      throws Exception {
    ServerGroup fire = startOnFire(setting);
    Codec codec = new Codec(name, rate);
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, codec)));
    assertHeard(1000, Phrases.RESPOND, p25.awaitHeard(PATIENCE));

    fire.endCall();
    gateway.awaitLog("call ended: released", 1, PATIENCE);
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    Reception heard = fire.awaitHeard(PATIENCE);
    assertEquals(codec, heard.frames().get(0).codec());
    assertHeard(ENGINE_5, Phrases.RESPONDING, heard);
  }

  @Test
  void joinsAChatGroupByItselfAndAgainWhenItIsPutOut() throws Exception {
    start("amr-wb", FIRE + "    type: chat\n");
    ServerGroup fire = mcptt.group("fire1");
    await(fire.inCall());
    fire.endCall();
    await(fire.inCall());

    await(fire.talk(McpttSystem.id("stranger"), frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(9999, Phrases.RESPOND, p25.awaitHeard(PATIENCE));
  }

  @Test
  void whenBothSidesGrantAtOnceNobodyIsMixedAndTheNextTransmissionWorks() throws Exception {
    ServerGroup fire = startOnFire("amr-wb");
    List<VoiceFrame> dispatch = frames(Phrases.SECOND_ALARM, Codec.AMR_WB);
    Talk engine = radio(51, Phrases.RESPONDING);
    CompletableFuture<Void> onAir = new CompletableFuture<>();
    p25.onEvent(
        event -> {
          if (event.kind() == Event.Kind.HEARING) {
            onAir.complete(null);
          }
        });
    Future<List<Long>> phone = fire.talk(DISPATCH, dispatch);
    await(onAir);
    await(p25.talk(engine));
    await(phone);
    assertEquals(1000, p25.awaitHeard(PATIENCE).talker().unit());
    assertEquals(1, gateway.metric("iwf_clashes_total"));

    await(p25.talk(radio(52, Phrases.DONT_ENTER)));
    Reception heard = fire.awaitHeard(PATIENCE);
    if (ENGINE_5.equals(heard.talker())) {
      assertHeard(ENGINE_5, Phrases.RESPONDING, heard); // held until the floor was free
      heard = fire.awaitHeard(PATIENCE);
    }
    assertHeard(McpttId.of("sip:52@lmr.example.org"), Phrases.DONT_ENTER, heard);
  }

  @Test
  void gainIsSetForEachDirection() throws Exception {
    testbed = new Testbed("amr-wb");
    ServerGroup fire = testbed.startMcptt().group("fire1");
    startGateway(
        testbed
                .settings()
                .replace("p25-issi\n", "p25-issi\n    gain: {from_radio: -6, to_radio: -12}\n")
            + FIRE);
    awaitAffiliation(1);
    double spoken = Phrases.RESPONDING.sound().resample(8000).levelDbfs();

    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertEquals(spoken - 6, sound(fire.awaitHeard(PATIENCE).frames()).levelDbfs(), 2);
    await(fire.talk(DISPATCH, frames(Phrases.RESPONDING, Codec.AMR_WB)));
    assertEquals(spoken - 12, sound(p25.awaitHeard(PATIENCE).frames()).levelDbfs(), 2);
  }
}
