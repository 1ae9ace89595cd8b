package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertHeard;
import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.adapters.IssiServingSystem;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.SimulatedSystem;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class IssiHomeThroughGatewayTest extends AdapterThroughGateway {
  private IssiServingSystem console;

  @Override
  String adapter() {
    return "p25-issi";
  }

  @Override
  Set<String> peerKeys() {
    return Set.of("serving");
  }

  @Override
  SimulatedSystem newSystem() throws IOException {
    int port = FreePorts.one();
    console = new IssiServingSystem("f3.001.00001.p25dr", port);
    return new IssiServingSystem("f2.001.00001.p25dr", port) {
      @Override
      public Map<String, String> settings() {
        return Map.of(
            "role",
            "home",
            "listen",
            "udp://127.0.0.1:" + port,
            "rfss",
            HOME,
            "serving",
            "[" + entry() + ", " + console.entry() + "]");
      }
    };
  }

  @AfterEach
  void switchConsoleOff() throws InterruptedException {
    console.cutPower();
  }

  @Test
  void twoRfssHearEachOtherWithThePhonesAndWithoutThem() throws Exception {
    connect();
    console.start();
    console.awaitReady(1);
    List<VoiceFrame> spoken = frames(Phrases.RESPONDING, Codec.IMBE);
    Talker inTrouble = Talker.of(51).withUrgency(Urgency.EMERGENCY);

    await(system.talk(1, inTrouble, spoken));
    assertRelayed(inTrouble, spoken, console.awaitHeard());
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    assertEquals(Optional.of(ENGINE_5), fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE));

    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertWhole(Phrases.RESPOND.sound(), sound(system.awaitHeard().frames()));
    assertWhole(Phrases.RESPOND.sound(), sound(console.awaitHeard().frames()));

    testbed.stopMcptt();
    await(console.talk(1, Talker.of(52), spoken));
    assertRelayed(Talker.of(52), spoken, system.awaitHeard());
  }

  private static void assertRelayed(Talker talker, List<VoiceFrame> spoken, Speech heard) {
    assertEquals(talker, heard.talker());
    assertEquals(spoken.toString(), heard.frames().toString());
  }
}
